// Preloaded into every child, to measure it from the inside. It is plain JavaScript so that the
// gateway runs without a TypeScript loader.
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { existsSync, readFileSync, writeSync } from 'node:fs';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { isMainThread } from 'node:worker_threads';
import { answerCalls } from './answer-calls.mjs';

const LAST_WORDS_FD = 4;
const STATUS_FILE = '/proc/self/status';
const loopDelay = monitorEventLoopDelay({ resolution: 1 });

/** @type {Promise<number>} */
const listeningPort = new Promise((resolve) =>
  subscribe('tracing:net.server.listen:asyncEnd', (message) => {
    const { server } = /** @type {{ server: import('node:net').Server }} */ (message);
    const address = server.address();
    if (address && typeof address === 'object') resolve(address.port);
  }),
);

/** On Linux, `maxRSS` starts from the size of the parent, so it is only the fallback. */
function peakRssBytes() {
  const status = existsSync(STATUS_FILE) ? readFileSync(STATUS_FILE, 'utf8') : '';
  return Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) * 1024;
}

export const probe = {
  /** Waits for the first server, for a program that does not say which free port it took. */
  port: () => listeningPort,
  cpuMs() {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1000;
  },
  residentMemory: () => ({ rssBytes: process.memoryUsage.rss(), peakBytes: peakRssBytes() }),
  /** What is still held after a full collection. */
  retainedMemory() {
    setFlagsFromString('--expose-gc');
    const collect = runInNewContext('gc');
    // Buffers are released only by the collection after the one that finds them dead.
    collect();
    collect();
    const { heapUsed, external, rss } = process.memoryUsage();
    return { heapBytes: heapUsed + external, rssBytes: rss };
  },
  watchLoop() {
    loopDelay.reset();
    loopDelay.enable();
  },
  longestStallMs() {
    loopDelay.disable();
    if (loopDelay.count === 0) throw new Error('The event loop was not sampled.');
    return loopDelay.max / 1e6;
  },
};

function reportOnExit() {
  let firstCallAt = 0;
  const noteFirstCall = () => {
    firstCallAt = performance.now();
    unsubscribe('undici:request:create', noteFirstCall);
  };
  subscribe('undici:request:create', noteFirstCall);
  process.on('exit', () => {
    const totalMs = performance.now();
    const words = { totalMs, workMs: totalMs - firstCallAt, peakRssBytes: peakRssBytes() };
    if (process.connected) writeSync(LAST_WORDS_FD, JSON.stringify(words));
  });
}

// Worker threads inherit the preload.
if (isMainThread && process.channel) {
  answerCalls(probe);
  reportOnExit();
  // No child outlives a harness that was killed outright.
  process.on('disconnect', () => process.exit(1));
  process.channel.unref();
}
