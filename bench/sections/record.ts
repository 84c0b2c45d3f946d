import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AsmClient } from '../../src/asm/client.js';
import { Collection } from '../../src/asm/collection.js';
import { LISTS } from '../../src/record/rows.js';
import { readAll } from '../../src/scan/read-all.js';
import { openAppliance } from '../../src/settings/appliance.js';
import { readSettings } from '../../src/settings/read.js';
import { runCommand } from '../contenders/gateway-command.js';
import type { Options } from '../options.js';
import { megabytes, printTable } from '../report/output.js';
import { atMost, type Target } from '../report/targets.js';
import { SERVICE_ACCOUNT } from '../simulator/accounts.js';
import { type Appliance, estateOf } from '../simulator/start.js';
import type { Stage } from './stage.js';

/** Reads every list as the gateway does, and keeps nothing. */
async function readLists({ url }: Appliance) {
  const asm = openAppliance(readSettings({ asmUrl: url, cacheTtlMs: 0 }));
  const session = asm.sessions.of({ ...SERVICE_ACCOUNT, domain: 'ASMLOCAL', owner: 'service' });
  const client = new AsmClient(asm, session, { caller: 'bench' });
  const startedAt = performance.now();
  let rows = 0;
  for (const list of LISTS)
    for await (const chunk of readAll(new Collection(client, list), { parameters: [], full: true }))
      rows += chunk.length;
  const ms = performance.now() - startedAt;
  await asm.close();
  return { rows, ms };
}

async function runRecord(appliance: Appliance, options: Options) {
  const folder = await mkdtemp(join(tmpdir(), 'asm-bench-'));
  try {
    const child = runCommand(['record', folder], appliance, options);
    child.stdout.resume();
    const { workMs, peakRssBytes } = await child.finished();
    const manifest: { lists: { rows: number }[] } = JSON.parse(
      await readFile(join(folder, 'manifest.json'), 'utf8'),
    );
    const rows = manifest.lists.reduce((sum, list) => sum + list.rows, 0);
    return { rows, ms: workMs, peakRssBytes };
  } finally {
    await rm(folder, { recursive: true });
  }
}

async function withTraffic<Result>(appliance: Appliance, work: () => Promise<Result>) {
  await appliance.control.resetCalls();
  return { ...(await work()), ...(await appliance.control.traffic()) };
}

export async function record(options: Options, stage: Stage): Promise<Target[]> {
  const appliance = await stage.appliance(estateOf(options.quick ? 1000 : 5000));
  // The first reading has the simulator encode its rows.
  await readLists(appliance);
  const read = await withTraffic(appliance, () => readLists(appliance));
  const recorded = await withTraffic(appliance, () => runRecord(appliance, options));
  if (recorded.rows !== read.rows)
    throw new Error(`${recorded.rows} of ${read.rows} rows were recorded.`);
  printTable(
    'Recording',
    '`asm-gateway record`, beside reading the same lists and keeping nothing, at 0 ms a call. One round.',
    Object.entries({ Reading: read, Recording: recorded }).map(([Work, run]) => ({
      Work,
      Rows: run.rows,
      'ASM calls': run.calls,
      'MB from ASM': megabytes(run.bytes),
      ms: run.ms,
    })),
  );
  return [
    atMost('Recording time, over reading the lists', recorded.ms / read.ms, 2, '×'),
    atMost('Recording peak memory', megabytes(recorded.peakRssBytes), 600, ' MB'),
  ];
}
