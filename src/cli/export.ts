import { existsSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { Command, InvalidArgumentError, Option } from 'commander';
import { isRow, type Row } from '../asm/wire/value.js';
import { toError } from '../base/errors.js';
import { givenScope } from '../engine/request/scope.js';
import type { ExportFormat } from '../export/encoder.js';
import { FORMAT_NAMES, FORMATS, type FormatName } from '../export/formats.js';
import type { ExportQuery } from '../export/plan.js';
import type { ExportChunk } from '../export/run.js';
import { parseJson, readTextFile } from '../settings/files.js';
import { readSettings, SettingsError } from '../settings/read.js';
import { demoRuntime } from './demo.js';
import { type EstateFlags, simulate, withEstateOptions } from './estate-options.js';
import { writeWholeFile } from './export/file.js';
import { formatOfFile } from './export/format.js';
import { exportThrough, hasRowPerLine } from './export/remote.js';
import {
  type GivenSettings,
  gatewayToken,
  givenSettings,
  isAsmSetting,
  withSettings,
} from './settings.js';
import { openRuntime } from './start.js';

interface Flags extends GivenSettings, EstateFlags {
  format?: FormatName;
  output?: string;
  rows?: string;
  limit?: number;
  bom?: boolean;
  at?: string;
  appliance?: string;
  partial?: boolean;
  variables?: string;
  operationName?: string;
  gateway?: string;
  demo?: boolean;
  dotenv?: string;
}

const LIMITS = /^(max(Tokens|Depth|Aliases|Filter\w+|Cost|AsmCalls)|deadlineMs)$/;

function parseVariables(text: string): Row {
  const value = parseJson(text);
  if (isRow(value)) return value;
  throw new Error('it must be a JSON object');
}

function readVariables(given: string | undefined): Row | undefined {
  if (given === undefined) return undefined;
  if (!given.trimStart().startsWith('{'))
    return readTextFile('the variables file', given, parseVariables);
  try {
    return parseVariables(given);
  } catch (error) {
    throw new SettingsError(`Cannot use --variables: ${toError(error).message}.`);
  }
}

/** Every query has a brace, and few file names do. */
const readQuery = (given: string): string =>
  given.includes('{') && !existsSync(given)
    ? given
    : readTextFile('the query file', given === '-' ? 0 : given, (text) => text);

function parseLimit(text: string): number {
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number, 1 or more.');
}

async function* chunksOf(
  query: ExportQuery & { format: FormatName },
  flags: Flags,
): AsyncGenerator<ExportChunk> {
  if (flags.partial)
    throw new SettingsError(
      'An export is never partial. To export from one appliance, give --appliance.',
    );
  if (flags.gateway)
    return yield* exportThrough(flags.gateway, gatewayToken(flags), query, givenScope(flags));
  if (flags.at !== undefined)
    throw new SettingsError(
      '--at needs --gateway: the gateway that records a history holds its store.',
    );
  const { exportDirectly } = await import('./export/direct.js');
  // One pass over a list gains nothing from keeping it, and there are no callers to let in.
  const given = {
    ...givenSettings(flags),
    historyUrl: undefined,
    historyUrlFile: undefined,
    mirrorIntervalMs: 0,
    mirrorPreload: [],
  };
  // Standard output is for rows.
  const logStream = process.stderr;
  if (!flags.demo) {
    const { appliancesInConfig } = await import('./export/appliances.js');
    const settings = readSettings(given);
    const runtime = await openRuntime(settings, {
      logStream,
      loadedConfig: appliancesInConfig(settings),
    });
    return yield* exportDirectly(runtime, query, query.format, givenScope(flags));
  }
  const simulator = await simulate(flags, { behaviour: { staticEstate: true } });
  try {
    yield* exportDirectly(
      await demoRuntime(simulator, { ...given, config: undefined }, logStream),
      query,
      query.format,
      givenScope(flags),
    );
  } finally {
    await simulator.close();
  }
}

async function runCommand(source: string, flags: Flags): Promise<void> {
  const { operationName, rows, limit, bom } = flags;
  const file = flags.output === '-' ? undefined : flags.output;
  if (file === '') throw new SettingsError('--output needs the name of a file.');
  const format = flags.format ?? (file ? formatOfFile(file) : 'csv');
  const { isBinary }: ExportFormat = FORMATS[format];
  const isOnTerminal = !file && process.stdout.isTTY;
  if (isBinary && isOnTerminal)
    throw new SettingsError(`The format ${format} is not text. Give --output export.${format}.`);
  const [query, variables] = [readQuery(source), readVariables(flags.variables)];
  const chunks = chunksOf({ query, variables, operationName, format, rows, limit, bom }, flags);
  const unit = flags.gateway && !hasRowPerLine(format) ? 'bytes' : 'rows';
  // Rows that scroll by on the same terminal are progress enough, so it gets only the total.
  const progress = (text: string) => process.stderr.isTTY && process.stderr.write(`\r${text}`);
  let total = 0;
  async function* contents() {
    for await (const { text, rows } of chunks) {
      yield text;
      total += unit === 'rows' ? rows : text.length;
      if (!isOnTerminal) progress(`${total} ${unit}`);
    }
  }
  try {
    if (file) await writeWholeFile(file, contents());
    else await pipeline(contents, process.stdout, { end: false });
    progress(`${total} ${unit} exported${flags.demo ? ' (simulated data)' : ''}\n`);
  } catch (thrown) {
    if (thrown instanceof SettingsError) throw thrown;
    const error = toError(thrown);
    process.exitCode = 1;
    // A reader that has seen enough, as `head` has, needs no message.
    if ('code' in error && error.code === 'EPIPE') return;
    progress('');
    console.error(
      total > 0 && !file
        ? `The export is incomplete. It failed after ${total} ${unit}: ${error.message}`
        : `The export failed: ${error.message}`,
    );
  }
}

export const exportCommand = () =>
  withSettings(
    withEstateOptions(
      new Command('export')
        .description('run a query over all its pages, and write a row for each node or group')
        .argument('<query>', 'a query with one root connection, its file, or - for standard input')
        .addOption(
          new Option(
            '--format <format>',
            'what to write; by default csv, or what --output ends in',
          ).choices(FORMAT_NAMES),
        )
        .option(
          '--output <file>',
          'write this file, whole or not at all, instead of standard output',
        )
        .option('--rows <path>', 'a row for each element of this list, such as disks')
        .option('--limit <count>', 'stop after this many rows', parseLimit)
        .option('--bom', 'begin CSV with a byte-order mark, so that Excel reads it as UTF-8')
        .option(
          '--at <time>',
          'with --gateway: as of a past time, such as 7d or 2026-01-31T08:00:00Z',
        )
        .option('--appliance <key>', 'only this appliance, where there are several')
        .addOption(new Option('--partial').hideHelp())
        .option('--variables <file|json>', 'a JSON object, or a file that holds one')
        .option('--operation-name <name>', 'which operation to run, if there are several')
        .option(
          '--gateway <url>',
          'use a running gateway, with the token in GATEWAY_TOKEN if it needs one',
        )
        .addOption(new Option('--demo', 'use the built-in simulator').conflicts('gateway')),
    ),
    (name) => isAsmSetting(name) || name === 'config' || LIMITS.test(name),
  ).action(runCommand);
