import { type Gateway, startGateway } from '../contenders/gateway.js';
import { HEALTH_FILTER } from '../contenders/gateway-queries.js';
import { assertSame } from '../measure/compare.js';
import { runLoad } from '../measure/load.js';
import { interleave } from '../measure/rounds.js';
import { takeSample } from '../measure/sample.js';
import { medianBy } from '../measure/statistics.js';
import type { Options } from '../options.js';
import { type Line, percent, printTable } from '../report/output.js';
import type { Target } from '../report/targets.js';
import type { Stage } from './stage.js';

const TTL_MS = 30_000;
const LATENCY_MS = 20;
const DASHBOARD = `{
  devices { totalCount counts(by: [HEALTH]) { health count } }
  deployments { counts(by: [STATUS]) { status count } }
  critical: devices(first: 20, ${HEALTH_FILTER}) { nodes { name healthMessage chassis { name } } }
}`;

const dashboard = (gateway: Gateway) => gateway.endpoint.data(DASHBOARD, gateway.nextToken());

export async function cache(options: Options, stage: Stage): Promise<Target[]> {
  const lines: Line[] = [];
  const appliance = await stage.appliance();
  await appliance.control.behave({ latencyMs: LATENCY_MS });
  const [plain, caching] = await Promise.all([
    startGateway(appliance, options),
    startGateway(appliance, options, { GATEWAY_CACHE_TTL_MS: String(TTL_MS) }),
  ]);
  const run = (gateway: Gateway, durationMs: number) =>
    runLoad(() => dashboard(gateway), { clients: 1, durationMs });
  for (const gateway of [plain, caching]) await run(gateway, options.warmUpMs * 2);
  assertSame('Cached dashboard', await dashboard(plain), await dashboard(caching));
  const all = await interleave([plain, caching], options.rounds, (gateway) =>
    takeSample(appliance, gateway.child, () => run(gateway, options.roundMs * 2)),
  );
  for (const { subject, results } of all) {
    const sample = medianBy(results, (result) => result.medianMs);
    lines.push({
      GATEWAY_CACHE_TTL_MS: subject === caching ? TTL_MS : 0,
      'ASM calls': sample.calls,
      ms: sample.medianMs,
      'CPU ms': sample.cpuMs,
      'Simulator CPU': percent(sample.simulatorLoad),
    });
  }
  printTable(
    'The opt-in cache',
    `A dashboard (devices by health, deployments by status, 20 critical devices with their chassis), repeated within the cache's lifetime, at ${LATENCY_MS} ms a call. No other table uses the cache.`,
    lines,
  );
  return [];
}
