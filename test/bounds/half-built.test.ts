import { expect, test } from 'vitest';
import { BUILT_BY_ALL } from '../../src/base/event-loop.js';
import { Pace } from '../../src/base/pace.js';

const [ANSWER, STEP] = [1_000_000, 20_000];

test('twelve callers do not hold twelve large answers at once, and a small one goes between', async () => {
  let [held, most, finished] = [0, 0, 0];
  let small: Promise<number> | undefined;
  async function build(caller, size) {
    const pace = new Pace(caller, undefined);
    for (let built = 0; built < size; built += STEP) {
      await Promise.all(await pace.growList(['a row'], STEP, () => undefined));
      held += STEP;
      most = Math.max(most, held);
      if (held > BUILT_BY_ALL + 10 * STEP) small ??= build('another', 3 * STEP);
    }
    held -= size;
    return finished++;
  }
  await Promise.all(Array.from({ length: 12 }, (_, index) => build(`caller ${index}`, ANSWER)));
  expect(most).toBeLessThan(BUILT_BY_ALL + 2 * ANSWER);
  expect(await small).toBe(0);
});
