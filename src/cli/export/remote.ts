import { request } from 'undici';
import { toError } from '../../base/errors.js';
import type { GivenScope } from '../../engine/request/scope.js';
import { isWhole } from '../../export/encoder.js';
import { FORMATS, type FormatName } from '../../export/formats.js';
import type { ExportQuery } from '../../export/plan.js';
import type { ExportChunk } from '../../export/run.js';
import { SettingsError } from '../../settings/read.js';
import { describeError } from './failure.js';

/** A gateway that knows one of these options names it in a header of its answer. */
const IF_IGNORED = { at: 'the present', appliance: 'its only appliance' };

/** The formats whose rows can be counted as they go by. */
export const hasRowPerLine = (format: FormatName | undefined) =>
  format === 'csv' || format === 'ndjson';

/** Counts records as text goes by. A line break inside a quoted CSV cell ends none. */
function rowCounter(format: FormatName | undefined): (bytes: Buffer) => number {
  if (!hasRowPerLine(format)) return () => 0;
  let isQuoted = false;
  let headers = format === 'csv' ? 1 : 0;
  return (bytes) => {
    let rows = 0;
    // In UTF-8, these bytes are never part of another character.
    for (const [mark] of bytes.toString('latin1').matchAll(format === 'csv' ? /["\n]/g : /\n/g)) {
      if (mark === '"') isQuoted = !isQuoted;
      else if (!isQuoted && headers > 0) headers -= 1;
      else if (!isQuoted) rows += 1;
    }
    return rows;
  };
}

function exportUrl(gateway: string): string {
  if (!/^https?:\/\//i.test(gateway) || !URL.canParse(gateway))
    throw new SettingsError('--gateway must be a URL, such as http://127.0.0.1:4000.');
  return `${gateway.replace(/(\/graphql|\/export)?\/*$/, '')}/export`;
}

/** Exports through a running gateway. */
export async function* exportThrough(
  gateway: string,
  token: string | undefined,
  query: ExportQuery,
  scope: GivenScope,
): AsyncGenerator<ExportChunk> {
  if (/[^\t\x20-\xff]/.test(token ?? ''))
    throw new SettingsError(
      'GATEWAY_TOKEN has a line break, or another character that no token has.',
    );
  const { statusCode, headers, body } = await request(exportUrl(gateway), {
    method: 'POST',
    headers: {
      'content-type': 'application/json',
      ...(token ? { authorization: `Bearer ${token}` } : {}),
    },
    body: JSON.stringify({ ...query, ...scope }),
    // The gateway has its own deadline for each batch.
    headersTimeout: 0,
    bodyTimeout: 0,
  }).catch((error) => {
    throw new Error(`the gateway cannot be reached (${toError(error).message}).`);
  });
  if (statusCode !== 200) {
    const answer = (await body.json().catch(() => undefined)) as
      | { errors?: Parameters<typeof describeError> }
      | undefined;
    const hint = statusCode === 401 ? ' This command takes its token from GATEWAY_TOKEN.' : '';
    throw new Error(
      answer?.errors?.[0]
        ? describeError(answer.errors[0]) + hint
        : `the gateway answered HTTP ${statusCode}.`,
    );
  }
  for (const [key, instead] of Object.entries(IF_IGNORED)) {
    if (!(key in scope) || headers[`x-asm-${key}`]) continue;
    body.on('error', () => undefined).destroy();
    throw new Error(`the gateway is too old for --${key}, and would answer for ${instead}.`);
  }
  const countRows = rowCounter(query.format);
  try {
    const pieces = isWhole(FORMATS[query.format ?? 'csv'])
      ? [Buffer.from(await body.arrayBuffer())]
      : body;
    for await (const bytes of pieces) yield { text: bytes, rows: countRows(bytes) };
  } catch {
    throw new Error('the gateway broke the stream off. Its log has the cause.');
  }
}
