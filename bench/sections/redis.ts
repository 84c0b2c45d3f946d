import { GATEWAY, startGateway } from '../contenders/gateway.js';
import { Field } from '../measure/field.js';
import type { Options } from '../options.js';
import { hasRedis, startRedis } from '../processes/redis.js';
import { type Line, labelled, printTable, progress } from '../report/output.js';
import { latencyLine, msOf } from '../report/standings.js';
import { type Target, under } from '../report/targets.js';
import { DELAY_MS, WORKLOADS, type Workload } from '../workloads.js';
import type { Stage } from './stage.js';

const SHARING = 'Gateway, Redis';
/** The first makes one call, and so shows the cost of a request. The second shows that of calls. */
const MEASURED: Workload[] = ['one', 'nested'];

const target = (workload: Workload, percent?: number) =>
  under(`${WORKLOADS[workload]}: latency that Redis adds`, percent, 10, '%');

export async function redis(options: Options, stage: Stage): Promise<Target[]> {
  if (!hasRedis()) {
    progress('redis-server is not installed');
    return MEASURED.map((workload) => target(workload));
  }
  const appliance = await stage.appliance();
  const { url, commands, stop } = await startRedis();
  const lines: Line[] = [];
  const targets: Target[] = [];
  try {
    const sharing = startGateway(appliance, options, { GATEWAY_REDIS_URL: url }, SHARING);
    const field = await Field.of(appliance, options, [startGateway(appliance, options), sharing]);
    // The difference is small, so the rounds are long.
    const load = { clients: 1, durationMs: options.roundMs * 3 };
    for (const workload of MEASURED) {
      const standings = await field.compare([workload], DELAY_MS, load);
      const before = commands();
      await (await sharing).answer(workload);
      // Asking is a command too. A gateway that has lost Redis goes on without it, and would look free.
      if (commands() - before <= 1) throw new Error('The gateway did not use Redis.');
      lines.push(...labelled('Workload', WORKLOADS[workload], standings.map(latencyLine)));
      const ratio = msOf(standings, SHARING) / msOf(standings, GATEWAY);
      targets.push(target(workload, (ratio - 1) * 100));
    }
  } finally {
    await stage.clear();
    stop();
  }
  printTable(
    'The cost of Redis',
    `One client at ${DELAY_MS} ms a call, with and without \`GATEWAY_REDIS_URL\`. Redis is on loopback and has no other user: across a network, each exchange with it costs a round trip more.`,
    lines,
  );
  return targets;
}
