import { setTimeout as sleep } from 'node:timers/promises';
import { startGateway } from '../contenders/gateway.js';
import { asData, serversQuery } from '../contenders/gateway-queries.js';
import { API, EVERYTHING } from '../contenders/rest/client.js';
import { type ServerRow, serverAnswer } from '../contenders/rows.js';
import { assertSame } from '../measure/compare.js';
import { readDirectly } from '../measure/known.js';
import { median, quantile } from '../measure/statistics.js';
import { PAUSE_MS, watch } from '../measure/watch.js';
import type { Options } from '../options.js';
import { type Line, printTable } from '../report/output.js';
import { atMost, type Target } from '../report/targets.js';
import type { Appliance } from '../simulator/start.js';
import type { Stage } from './stage.js';

const SERVERS = 250;
const IDLE_MS = 500;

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
  const appliance = await stage.appliance();
  const known = await knownAnswers(appliance);
  for (const format of ['JSON', 'XML']) {
    const gateway = await startGateway(appliance, options, { ASM_FORMAT: format });
    const scans = [
      { name: 'all devices', query: gateway.queries.filter, expected: known.devices },
      { name: `${SERVERS} servers`, query: serversQuery(SERVERS), expected: known.servers },
    ];
    await gateway.run(['one'], { clients: 1, durationMs: options.warmUpMs });
    const idle = await watch(gateway, () => sleep(IDLE_MS));
    lines.push({ Format: format, Scan: 'none', 'Scan, ms': '', ...lineOf([idle]) });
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
      lines.push({ Format: format, Scan: name, 'Scan, ms': scanMs, ...lineOf(rounds) });
    }
    const what = `Longest event-loop stall in ${format} scans`;
    targets.push(atMost(what, longest, 100, ' ms'));
    await gateway.child.stop();
  }
  printTable(
    'Small queries during a large scan',
    `One device is asked for again ${PAUSE_MS} ms after each answer. The stall is measured inside the gateway, and is the longest of all rounds, the first and cold one included.`,
    lines,
  );
  return targets;
}
