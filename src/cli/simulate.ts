import { X509Certificate } from 'node:crypto';
import { Command, InvalidArgumentError, Option } from 'commander';
import { readPemFile, readTextFile } from '../settings/files.js';
import { SettingsError } from '../settings/read.js';
import { defaultBehaviour } from '../simulator/defaults.js';
import type { Behaviour } from '../simulator/index.js';
import { recordingNotice, simulate, wholeNumber, withEstateOptions } from './estate-options.js';
import { stopOnSignal } from './signals.js';

const DEFAULTS = new Map<string, unknown>(Object.entries(defaultBehaviour()));

function parseValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function addBehaviour(assignment: string, earlier: Partial<Behaviour> = {}): Partial<Behaviour> {
  const [, name = '', text = 'true'] = /^([^=]*)(?:=(.*))?$/s.exec(assignment) ?? [];
  const fallback = DEFAULTS.get(name);
  if (fallback === undefined)
    throw new InvalidArgumentError(`The switches are: ${[...DEFAULTS.keys()].join(', ')}.`);
  const parsed = parseValue(text);
  const value = Array.isArray(fallback) && !Array.isArray(parsed) ? text.split(',') : parsed;
  if (fallback !== null && typeof value !== typeof fallback)
    throw new InvalidArgumentError(`${name} takes a value like ${JSON.stringify(fallback)}.`);
  return { ...earlier, [name]: value };
}

function readTls(certFile: string | undefined, keyFile: string | undefined) {
  if (!certFile && !keyFile) return undefined;
  if (!certFile || !keyFile) throw new SettingsError('HTTPS needs both --tls-cert and --tls-key.');
  return {
    cert: readPemFile('--tls-cert', certFile),
    key: readTextFile('--tls-key', keyFile, String),
  };
}

export const simulateCommand = () =>
  withEstateOptions(
    new Command('simulate').description(
      'run the simulated appliance alone, for your own tests and benchmarks',
    ),
  )
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--port <number>', 'the port to listen on; 0 takes a free one', wholeNumber, 4001)
    .addOption(
      new Option('--row-size <size>', 'real pads rows to their recorded sizes')
        .choices(['lean', 'real'])
        .default('lean'),
    )
    .option('--tls-cert <file>', 'serve HTTPS with this PEM certificate')
    .option('--tls-key <file>', 'the PEM key of that certificate')
    .option('--latency-ms <number>', 'delay before each reply', wholeNumber, 0)
    .option(
      '--behaviour <name=value>',
      `a switch, which can be repeated: ${[...DEFAULTS.keys()].join(', ')}`,
      addBehaviour,
    )
    .action(async ({ host, port, rowSize, latencyMs, behaviour, tlsCert, tlsKey, ...estate }) => {
      const tls = readTls(tlsCert, tlsKey);
      // Nothing outside this process can reach into the estate, so the simulator may cache.
      const simulator = await simulate(estate, {
        host,
        port,
        rowSize: estate.from === undefined ? rowSize : undefined,
        tls,
        behaviour: { latencyMs, staticEstate: true, ...behaviour },
      });
      stopOnSignal(simulator.close);
      for (const line of recordingNotice(simulator)) console.log(`# ${line}`);
      const [admin] = simulator.accounts;
      console.log(`# A simulated ${simulator.product === 'asm' ? 'ASM' : 'PowerFlex Manager'} appliance. Point the gateway at it with these settings:
ASM_URL=${simulator.url}
ASM_USERNAME=${admin?.username}
ASM_PASSWORD=${admin?.password}${tls ? `\nASM_TLS_FINGERPRINT=${new X509Certificate(tls.cert).fingerprint256}` : ''}`);
    });
