import { setTimeout as sleep } from 'node:timers/promises';
import { type Gateway, startGateway } from '../contenders/gateway.js';
import { countRefreshes, RESTLESS } from '../measure/refreshes.js';
import type { Options } from '../options.js';
import { figure, type Line, megabytes, printTable, progress } from '../report/output.js';
import { atMost, type Target } from '../report/targets.js';
import { estateOf, startAppliance } from '../simulator/start.js';
import { hasCrashed, SMALL_HEAP } from '../stress/heap.js';
import { ANSWERED, outcomeOf } from '../stress/replies.js';

const TIME_LIMIT_MS = 15 * 60_000;
const CRASHED = '**crashed**';

/** The estates have about 3,650 and 19,000 servers. */
const CASES = [
  { reader: '100 KB/s', bytesPerSecond: 100_000, devices: 5000, refreshes: 20 },
  { reader: 'At once', bytesPerSecond: Infinity, devices: 26_000, refreshes: 4 },
];
const QUICK = { devices: 1000, refreshes: 3 };

type Case = (typeof CASES)[number];

const SUBSCRIPTION = `subscription { entitiesChanged(types: [SERVER]) {
  kind refId fields node { ... on Server { name inventoriedAt firmware { name version } } }
} }`;

/** Subscribes, and reads at the case's speed until it has seen enough refreshes or the stream ends. */
async function follow(gateway: Gateway, { bytesPerSecond, refreshes }: Case): Promise<Line> {
  const { endpoint, nextToken } = gateway;
  const { body } = await endpoint.open('/graphql', SUBSCRIPTION, nextToken(), 'text/event-stream');
  const over = new AbortController();
  const timer = setTimeout(() => over.abort(), TIME_LIMIT_MS).unref();
  over.signal.addEventListener('abort', () => body.destroy());
  let counting: Promise<number> | undefined;
  let outcome = 'ended with no error';
  let bytes = 0;
  let previous = Buffer.alloc(0);
  try {
    for await (const chunk of body) {
      bytes += chunk.length;
      const recent = Buffer.concat([previous, chunk]);
      previous = chunk;
      if (outcomeOf(recent) !== ANSWERED) outcome = outcomeOf(recent);
      // Asking before the first event would have the mirror load the list in a second form.
      if (!counting && recent.includes('"entitiesChanged":[')) {
        counting = countRefreshes(gateway, 'servers', refreshes, over.signal);
        counting.finally(() => over.abort()).catch(() => undefined);
      }
      if (bytesPerSecond < Infinity) await sleep((1000 * chunk.length) / bytesPerSecond);
    }
  } catch {
    outcome = over.signal.aborted ? 'still subscribed' : 'disconnected';
  }
  clearTimeout(timer);
  over.abort();
  return { Subscriber: outcome, Refreshes: (await counting) ?? 0, 'MB read': megabytes(bytes) };
}

async function endure(test: Case, options: Options): Promise<Line> {
  const appliance = await startAppliance(options.rowSize, estateOf(test.devices));
  const gateway = await startGateway(appliance, options, { ...RESTLESS, ...SMALL_HEAP.env });
  const { child } = gateway;
  const line = { Servers: appliance.size.servers, Reads: test.reader };
  await appliance.control.keepChanging();
  const start = performance.now();
  try {
    const followed = await follow(gateway, test);
    await gateway.answer('one');
    return {
      ...line,
      ...followed,
      Seconds: (performance.now() - start) / 1000,
      'Peak RSS, MB': megabytes((await child.probe.residentMemory()).peakBytes),
      'Held, MB': megabytes((await child.probe.retainedMemory()).heapBytes),
    };
  } catch (error) {
    if (!(await hasCrashed(child))) throw error;
    return { ...line, Subscriber: CRASHED };
  } finally {
    await Promise.all([child.stop(), appliance.child.stop()]);
  }
}

export async function subscribers(options: Options): Promise<Target[]> {
  const lines: Line[] = [];
  for (const test of CASES) {
    lines.push(await endure(options.quick ? { ...test, ...QUICK } : test, options));
    progress(JSON.stringify(lines.at(-1)));
  }
  printTable(
    'A subscriber while every server changes',
    `Each server's inventory date changes between any two readings, and one subscriber follows \`entitiesChanged\` on a heap of ${figure(SMALL_HEAP.mb)} MB. The subscriber may get an error, but the process must live and answer the next request.`,
    lines,
  );
  const crashes = lines.filter((line) => line.Subscriber === CRASHED).length;
  return [atMost('A subscriber while every server changes: crashes', crashes, 0)];
}
