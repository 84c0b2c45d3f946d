import { onTestFinished } from 'vitest';
import { ENTITIES } from '../../src/asm/resources/index.js';
import { eventLoop } from '../../src/base/event-loop.js';
import { Pace } from '../../src/base/pace.js';
import { schema } from '../../src/schema/index.js';

// Measures work by counting calls that happen whether or not the code around them is paced.

/** Not a spy, which would keep the arguments of millions of calls. */
function replace(object, name, wrap) {
  const original = object[name];
  object[name] = wrap(original);
  onTestFinished(() => {
    object[name] = original;
  });
}

function meter() {
  let count = 0;
  const counted =
    (call) =>
    (...args) => {
      count += 1;
      return call(...args);
    };
  return { counted, read: () => count };
}

/** Counts the fields read of any row, and the resolvers called. Call it before the first query. */
export function countValues() {
  const { counted, read } = meter();
  for (const field of new Set(ENTITIES.flatMap(({ fields }) => Object.values(fields))))
    replace(field, 'read', counted);
  for (const type of Object.values(schema.getTypeMap())) {
    for (const field of Object.values(type.getFields?.() ?? {}))
      if (field.resolve && !type.name.startsWith('__')) replace(field, 'resolve', counted);
  }
  return read;
}

/** Counts the comparisons that the built-in sorts make. */
export function countComparisons() {
  const { counted, read } = meter();
  for (const name of ['sort', 'toSorted']) {
    replace(
      Array.prototype,
      name,
      (sort) =>
        function (compare) {
          return sort.call(this, compare && counted(compare));
        },
    );
  }
  return read;
}

/** Makes each paced step use up its slice, so that a short list shows what a long one would. */
export function shortenSlices() {
  const SLOWER = 1000;
  replace(eventLoop, 'take', (take) => (work) => take.call(eventLoop, work * SLOWER));
  replace(
    Pace.prototype,
    'release',
    (release) =>
      function () {
        return release.call(this) * SLOWER;
      },
  );
}

/** How far `count` rose while something ran, and the most between two turns of the event loop. */
export async function workOf(run, count) {
  const before = count();
  let [last, longest, isRunning] = [before, 0, true];
  const watch = () => {
    longest = Math.max(longest, count() - last);
    last = count();
    if (isRunning) setImmediate(watch);
  };
  watch();
  try {
    const result = await run();
    return { result, values: count() - before, longest: Math.max(longest, count() - last) };
  } finally {
    isRunning = false;
  }
}
