import { setTimeout as sleep } from 'node:timers/promises';
import { type Gateway, startGateway } from '../contenders/gateway.js';
import { asData, serversQuery } from '../contenders/gateway-queries.js';
import { API, EVERYTHING } from '../contenders/rest/client.js';
import { type ServerRow, serverAnswer } from '../contenders/rows.js';
import { assertSame } from '../measure/compare.js';
import { readDirectly } from '../measure/known.js';
import { timed } from '../measure/load.js';
import { median, quantile } from '../measure/statistics.js';
import type { Options } from '../options.js';
import { type Line, printTable } from '../report/output.js';
import { atMost, type Target } from '../report/targets.js';
import { type Appliance, startAppliance } from '../simulator/start.js';
import type { Stage } from './stage.js';

const SERVERS = 250;
const PAUSE_MS = 10;
const IDLE_MS = 500;

/** Sends small queries for as long as `work` runs, and watches the gateway's event loop. */
async function watch(gateway: Gateway, work: () => Promise<unknown>) {
  const smallMs: number[] = [];
  let isOver = false;
  const trickle = async () => {
    while (!isOver) {
      smallMs.push(await timed(() => gateway.answer('one')));
      await sleep(PAUSE_MS);
    }
  };
  await gateway.child.probe.watchLoop();
  // A stall shows only between two samples, so there must be one before it and one after.
  await sleep(PAUSE_MS);
  const [ms] = await Promise.all([
    timed(work).finally(() => {
      isOver = true;
    }),
    trickle(),
  ]);
  return { ms, smallMs, stallMs: await gateway.child.probe.longestStallMs() };
}

const lineOf = (watched: Awaited<ReturnType<typeof watch>>[]): Line => {
  const smallMs = watched.flatMap((round) => round.smallMs);
  return {
    'Longest stall, ms': Math.max(...watched.map((round) => round.stallMs)),
    'Small queries': smallMs.length,
    'Their median, ms': median(smallMs),
    'Their 99th percentile, ms': quantile(smallMs, 0.99),
    'Their slowest, ms': Math.max(...smallMs),
  };
};

const knownAnswers = (appliance: Appliance) =>
  readDirectly(appliance, async (script, asm) => {
    const servers = await asm.get<ServerRow[]>(`/Server?limit=${SERVERS}`);
    const devices = await script.filter();
    // Has the simulator encode its XML now, and not while small queries wait for it.
    await appliance.control.behave({ forceFormat: 'xml' });
    await asm.drain(`${API}/ManagedDevice?limit=${EVERYTHING}`);
    await asm.drain(`${API}/Server?limit=${SERVERS}`);
    await appliance.control.behave({ forceFormat: null });
    return { devices, servers: servers.map(serverAnswer) };
  });

export async function stalls(options: Options, stage: Stage): Promise<Target[]> {
  const lines: Line[] = [];
  const targets: Target[] = [];
  for (const rowSize of options.rowSizes) {
    const appliance = await startAppliance(rowSize);
    const known = await knownAnswers(appliance);
    for (const format of ['JSON', 'XML']) {
      const gateway = await startGateway(appliance, options, { ASM_FORMAT: format });
      const scans = [
        { name: 'all devices', query: gateway.queries.filter, expected: known.devices },
        { name: `${SERVERS} servers`, query: serversQuery(SERVERS), expected: known.servers },
      ];
      const where = { Rows: rowSize, Format: format };
      await gateway.run('one', { clients: 1, durationMs: options.warmUpMs });
      const idle = await watch(gateway, () => sleep(IDLE_MS));
      lines.push({ ...where, Scan: 'none', 'Scan, ms': '', ...lineOf([idle]) });
      let longest = 0;
      for (const { name, query, expected } of scans) {
        const rounds = [];
        while (rounds.length < options.rounds) {
          let data: unknown;
          const round = await watch(gateway, async () => {
            data = await gateway.endpoint.data(query, gateway.nextToken());
          });
          assertSame(`${format} scan of ${name}`, asData(expected), data);
          rounds.push(round);
          longest = Math.max(longest, round.stallMs);
        }
        const scanMs = median(rounds.map((round) => round.ms));
        lines.push({ ...where, Scan: name, 'Scan, ms': scanMs, ...lineOf(rounds) });
      }
      const what = `Longest event-loop stall in ${format} scans, ${rowSize} rows`;
      targets.push(atMost(7, what, longest, 100, ' ms'));
      await gateway.child.stop();
    }
    await stage.clear();
  }
  printTable(
    'Small queries during a large scan',
    `One device is asked for again ${PAUSE_MS} ms after each answer. The stall is measured inside the gateway, and is the longest of all rounds, the first and cold one included.`,
    lines,
  );
  return targets;
}
