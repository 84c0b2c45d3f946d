import { expect, onTestFinished, test, vi } from 'vitest';
import { eventLoop, SLICE_WORK } from '../../src/base/event-loop.js';
import { RowMemory } from '../../src/store/row-memory.js';
import { administrators, reads, start } from '../support/gateway.js';
import { basic } from '../support/http.js';

const ESTATE = { size: { devices: 400 }, behaviour: { staticEstate: true } };

/** Lets another request use up the turn just before a piece of work, as on a busy machine. */
function interruptWhen(isChosen) {
  const take = eventLoop.take.bind(eventLoop);
  const spy = vi.spyOn(eventLoop, 'take').mockImplementation((values) => {
    if (isChosen()) take(SLICE_WORK);
    return take(values);
  });
  onTestFinished(() => spy.mockRestore());
}

function interruptions() {
  let [pieces, chosen] = [0, 0];
  interruptWhen(() => ++pieces === chosen);
  return async (before, run) => {
    [pieces, chosen] = [0, before];
    return { result: await run(), pieces };
  };
}

test('a link is followed in the same calls wherever a turn ends', { tags: 'heavy' }, async () => {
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

test('a query whose deadline passes before its first turn says so, and reads nothing', async () => {
  const deadlineMs = 50;
  const { asm, query } = await start({}, { deadlineMs });
  const enqueue = eventLoop.enqueue.bind(eventLoop);
  const spy = vi.spyOn(eventLoop, 'enqueue');
  spy.mockImplementationOnce((backlog) => setTimeout(enqueue, 2 * deadlineMs, backlog));
  onTestFinished(() => spy.mockRestore());
  interruptWhen(() => true);
  expect(await query('{ __typename devices { totalCount } }')).toMatchObject({
    status: 200,
    data: { __typename: 'Query', devices: { totalCount: null } },
    errors: [
      {
        path: ['devices', 'totalCount'],
        extensions: { code: 'LIMIT_EXCEEDED', limit: { name: 'GATEWAY_DEADLINE_MS' } },
      },
    ],
  });
  expect(reads(asm)).toEqual([]);
});

/** The bytes of rows that were held as each read was asked for. */
function heldAtReads() {
  const held = [];
  const { read } = RowMemory.prototype;
  const spy = vi.spyOn(RowMemory.prototype, 'read').mockImplementation(function (...args) {
    held.push(this.held);
    return read.apply(this, args);
  });
  onTestFinished(() => spy.mockRestore());
  return held;
}

test.for([
  ['an idle', false],
  ['a busy', true],
])(
  'on %s machine, scans that fit alone are all answered together',
  { tags: 'heavy' },
  async ([, isBusy]) => {
    const maxHeldBytes = 200_000;
    const accounts = administrators(10);
    const gateway = await start(
      { ...ESTATE, size: { devices: 150 }, accounts },
      { asmMaxBodyBytes: 200_000, maxHeldBytes },
    );
    const scan = (account) =>
      gateway
        .as(basic(account))
        .data('{ servers(orderBy: [{ field: MEMORY_MB }]) { nodes { name } } }');
    const held = heldAtReads();
    const alone = await scan(accounts[0]);
    expect(Math.max(...held)).toBeGreaterThan(maxHeldBytes);
    interruptWhen(() => isBusy);
    expect(await Promise.all(accounts.map(scan))).toEqual(accounts.map(() => alone));
    expect(Math.max(...held)).toBeLessThan(3 * maxHeldBytes);
  },
);
