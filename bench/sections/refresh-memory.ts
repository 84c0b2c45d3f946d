import { loadLists, startMirror } from '../contenders/mirror.js';
import { inTurn } from '../measure/load.js';
import { CHANGING_LISTS, countRefreshes, RESTLESS } from '../measure/refreshes.js';
import type { Options } from '../options.js';
import { figure, megabytes, printTable } from '../report/output.js';
import { atMost, type Target } from '../report/targets.js';
import { estateOf, startAppliance } from '../simulator/start.js';
import { VISIT } from '../workloads.js';

const MAX_MB = 600;
/** Lists would otherwise rest for most of the run. */
const SHORT_LIFE = { GATEWAY_MIRROR_MAX_AGE_MS: '15000' };
const TIME_LIMIT_MS = 20 * 60_000;

export async function refreshMemory(options: Options): Promise<Target[]> {
  const [devices, refreshes] = options.quick ? [1000, 4] : [5000, 20];
  const appliance = await startAppliance(options.rowSize, estateOf(devices));
  const mirror = await startMirror(appliance, options, { ...RESTLESS, ...SHORT_LIFE });
  const { probe } = mirror.child;
  await loadLists(mirror);
  await inTurn(VISIT, mirror.answer);
  const loaded = await probe.residentMemory();

  await appliance.control.keepChanging();
  const start = performance.now();
  const over = new AbortController();
  const timer = setTimeout(() => over.abort(), TIME_LIMIT_MS).unref();
  const counts = await Promise.all(
    CHANGING_LISTS.map((list) => countRefreshes(mirror, list, refreshes, over.signal)),
  );
  clearTimeout(timer);
  if (Math.min(...counts) < refreshes)
    throw new Error(`${CHANGING_LISTS} were refreshed only ${counts} times.`);
  // Builds the indexes and sort orders of the last version too.
  await inTurn(VISIT, mirror.answer);
  const peakMb = megabytes((await probe.residentMemory()).peakBytes);

  printTable(
    "The mirror's memory while every row changes",
    `A date changes in every device, server, chassis and deployment between any two readings. It runs until each of the four lists has been refreshed ${refreshes} times, at 0 ms a call and with Node's default heap. _Held_ is heap and buffers after a full collection.`,
    [
      {
        Devices: devices,
        Refreshes: refreshes,
        Seconds: (performance.now() - start) / 1000,
        'Peak RSS of the first load, MB': megabytes(loaded.peakBytes),
        'Peak RSS, MB': peakMb,
        'Held, MB': megabytes((await probe.retainedMemory()).heapBytes),
      },
    ],
  );
  const what = `Peak resident memory with a mirror of ${figure(devices)} devices, over ${refreshes} refreshes in which every row changes`;
  return [atMost(what, peakMb, MAX_MB, ' MB')];
}
