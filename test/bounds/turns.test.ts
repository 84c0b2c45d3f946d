import { expect, onTestFinished, test, vi } from 'vitest';
import { eventLoop, TURN_VALUES } from '../../src/base/event-loop.js';
import { reads, start } from '../support/gateway.js';

const ESTATE = { size: { devices: 400 }, behaviour: { staticEstate: true } };

/** Lets another request use up the turn just before the chosen piece of work, as on a busy machine. */
function interruptions() {
  const take = eventLoop.take.bind(eventLoop);
  let [pieces, chosen] = [0, 0];
  const spy = vi.spyOn(eventLoop, 'take').mockImplementation((values) => {
    pieces += 1;
    if (pieces === chosen) take(TURN_VALUES);
    return take(values);
  });
  onTestFinished(() => spy.mockRestore());
  return async (before, run) => {
    [pieces, chosen] = [0, before];
    return { result: await run(), pieces };
  };
}

test('a link is followed in the same calls wherever a turn ends', async () => {
  const { asm, data } = await start(ESTATE);
  const document = '{ devices(filter: { server: { memoryMb: { gt: 100000 } } }) { totalCount } }';
  const interrupted = interruptions();
  const ask = async () => {
    asm.resetCalls();
    return { answer: await data(document), calls: reads(asm).sort() };
  };
  await ask();
  const { result, pieces } = await interrupted(0, ask);
  expect(result.calls.filter((path) => path.startsWith('/Server?')).length).toBeGreaterThan(1);
  expect(pieces).toBeGreaterThan(10);
  for (let piece = 1; piece <= pieces; piece += 1)
    expect((await interrupted(piece, ask)).result, `before piece ${piece}`).toEqual(result);
});
