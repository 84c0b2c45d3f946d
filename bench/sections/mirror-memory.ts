import { startMirror, warmMirror } from '../contenders/mirror.js';
import { inTurn, timed } from '../measure/load.js';
import type { Options } from '../options.js';
import { figure, type Line, megabytes, printTable } from '../report/output.js';
import { atMost, type Target } from '../report/targets.js';
import { type Appliance, estateOf } from '../simulator/start.js';
import { VISIT } from '../workloads.js';
import type { Stage } from './stage.js';

const MAX_MB = 500;
/** What an operator of such an estate would have to raise. */
const ROOM = {
  GATEWAY_MIRROR_MAX_BYTES: String(2 ** 33),
  GATEWAY_DEADLINE_MS: '600000',
  NODE_OPTIONS: '--max-old-space-size=8192',
};

async function measure(appliance: Appliance, options: Options, env = {}) {
  const { devices, servers, chassis, deployments } = appliance.size;
  const mirror = await startMirror(appliance, options, env);
  const { probe } = mirror.child;
  const empty = await probe.residentMemory();
  const loadMs = await timed(async () => {
    const rows = await warmMirror(mirror, appliance);
    if (rows !== devices + servers + chassis + deployments)
      throw new Error(`The mirror holds ${rows} rows, which is not the estate.`);
  });
  // Builds the indexes and sort orders that use would.
  await inTurn(VISIT, mirror.answer);
  const { rssBytes, peakBytes } = await probe.residentMemory();
  const line: Line = {
    Devices: devices,
    Servers: servers,
    Chassis: chassis,
    Deployments: deployments,
    'Seconds to load': loadMs / 1000,
    'RSS before, MB': megabytes(empty.rssBytes),
    'RSS, MB': megabytes(rssBytes),
    'Peak RSS, MB': megabytes(peakBytes),
    'Held, MB': megabytes((await probe.retainedMemory()).heapBytes),
  };
  await mirror.child.stop();
  return { line, mb: megabytes(rssBytes) };
}

export async function mirrorMemory(options: Options, stage: Stage): Promise<Target[]> {
  const [few, many] = options.quick ? [1000, 5000] : [5000, 50_000];
  const small = await measure(await stage.appliance(estateOf(few)), options);
  const large = await measure(await stage.appliance(estateOf(many)), options, ROOM);
  printTable(
    "The mirror's memory",
    'Read once, after the four lists have been loaded at 0 ms a call and a visit has been answered. _RSS_ is read with no collection forced, and _Held_ is heap and buffers after one. No refresh has run: during one, what has changed is held twice. The larger estate has its limits on the mirror, the heap and the deadline raised.',
    [small.line, large.line],
  );
  const what = 'Resident memory with a mirror of';
  return [
    atMost(`${what} ${figure(few)} devices`, small.mb, MAX_MB, ' MB'),
    atMost(`${what} ${figure(many)} devices over ${figure(few)}`, large.mb / small.mb, 10, '×'),
  ];
}
