import { startGateway } from '../contenders/gateway.js';
import { asData } from '../contenders/gateway-queries.js';
import { assertSame } from '../measure/compare.js';
import { readDirectly } from '../measure/known.js';
import { timed } from '../measure/load.js';
import { interleave } from '../measure/rounds.js';
import { medianBy } from '../measure/statistics.js';
import type { Options } from '../options.js';
import { type Line, printTable, range } from '../report/output.js';
import { atMost, type Target } from '../report/targets.js';
import type { Stage } from './stage.js';

const REQUESTS = 100;

export async function burst(options: Options, stage: Stage): Promise<Target[]> {
  const lines: Line[] = [];
  const targets: Target[] = [];
  const appliance = await stage.appliance();
  const { endpoint, queries, nextToken } = await startGateway(appliance, options);
  const expected = asData(await readDirectly(appliance, (script) => script.nested()));
  const send = async (count: number) => {
    const ask = () => endpoint.succeed('/graphql', queries.nested, nextToken());
    let bodies: Buffer[] = [];
    await appliance.control.resetCalls();
    const ms = await timed(async () => {
      bodies = await Promise.all(Array.from({ length: count }, ask));
    });
    for (const body of bodies) assertSame('Burst', expected, JSON.parse(String(body)).data);
    return { ms, ...(await appliance.control.traffic()) };
  };
  // Logs in and opens the connections, so that the requests of a round do arrive at once.
  await send(REQUESTS);
  const { calls: alone } = await send(1);
  const all = await interleave([0, 20], options.rounds, async (latencyMs) => {
    await appliance.control.behave({ latencyMs });
    return send(REQUESTS);
  });
  for (const { subject: latencyMs, results } of all) {
    const { calls, ms } = medianBy(results, (result) => result.calls);
    lines.push({
      'ms a call': latencyMs,
      'ASM calls of one': alone,
      'ASM calls of all': calls,
      Rounds: range(results.map((result) => result.calls)),
      'ms for all': ms,
    });
    const what = `ASM calls of ${REQUESTS} identical requests over one's, ${latencyMs} ms`;
    targets.push(atMost(what, calls / alone, 2, '×'));
  }
  printTable(
    'Identical requests at once',
    `${REQUESTS} nested queries through the service account, with no cache.`,
    lines,
  );
  return targets;
}
