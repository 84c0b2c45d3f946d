import { GATEWAY, startGateway } from '../contenders/gateway.js';
import { startMeshes } from '../contenders/mesh.js';
import { MIRROR, startMirror } from '../contenders/mirror.js';
import { FLOOR, startScript } from '../contenders/scripts.js';
import { Field, standingOf } from '../measure/field.js';
import type { Options } from '../options.js';
import { printTable } from '../report/output.js';
import { latencyLine, liveTargets, msOf } from '../report/standings.js';
import { atLeast, atMost, type Target } from '../report/targets.js';
import { describeEstate } from '../simulator/start.js';
import { DELAY_MS, VISIT } from '../workloads.js';
import type { Stage } from './stage.js';

const CACHE = 'Gateway, cache';
/** About a thousand servers. A larger estate slows only the live side, and would flatter the mirror. */
const VISITED = { devices: 1500, chassis: 100, deployments: 100 };

export async function visit(options: Options, stage: Stage): Promise<Target[]> {
  const appliance = await stage.appliance(VISITED);
  const caching = { GATEWAY_CACHE_TTL_MS: '600000' };
  const field = await Field.of(appliance, options, [
    startGateway(appliance, options),
    startScript(FLOOR, appliance),
    startMeshes(appliance, options),
    startMirror(appliance, options, { GATEWAY_MIRROR_ANSWERS_MAX_BYTES: '0' }),
    ...(options.brief ? [] : [startGateway(appliance, options, caching, CACHE)]),
  ]);
  const load = { clients: 1, durationMs: options.roundMs };
  const standings = await field.compare(VISIT, DELAY_MS, load);
  const keeps = ({ name }: { name: string }) => name === MIRROR || name === CACHE;
  printTable(
    'A visit, live',
    `The ${VISIT.length} requests of a visit together, on ${describeEstate(appliance)}, at ${DELAY_MS} ms a call.`,
    standings.filter((standing) => !keeps(standing)).map(latencyLine),
  );
  printTable(
    'A visit, from what is kept',
    'The same, after earlier visits. The mirror and the cache have their default sizes, and nothing expires or is refreshed meanwhile. The mirror keeps no finished answers here, so it works out each one.',
    standings.filter(keeps).map(latencyLine),
  );
  const speedUp = msOf(standings, GATEWAY) / msOf(standings, MIRROR);
  const bytes = standingOf(standings, MIRROR).rounds.map((round) => round.bytes);
  return [
    ...liveTargets('A visit', standings),
    atLeast('A visit: speed of the warm mirror over live', speedUp, 30, '×'),
    atMost('A visit: bytes from ASM to the warm mirror', Math.max(...bytes), 0),
  ];
}
