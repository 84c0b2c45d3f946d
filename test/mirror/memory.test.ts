// @module-tag heavy

import { expect, test } from 'vitest';
import { startGated } from '../support/gate.js';
import { BUSY, eventually, gauges } from '../support/mirror.js';

const ESTATE = { size: { devices: 40 } };
/** The calls that a test holds back must leave some free. */
const SLOTS = { asmMaxConcurrency: 64 };
const SLOW = 'defaultTemplate { name }';
const FEED = `subscription { entitiesChanged(types: [DEVICE]) { node { ... on Device { ${SLOW} } } } }`;
const ALL = '{ devices { counts(by: []) { count } } }';
const oldBytes = async (gateway) => (await gauges(gateway, 'old_version_bytes')).all;
const limitIn = ({ errors }) => errors.at(-1).extensions.limit?.name;

/** Each reply for the devices has a long text in every row that is new. */
function keepChanging({ edit, asm }, textLength = 1000) {
  let step = 0;
  return edit(/ManagedDevice\?/, (body) => {
    step += 1;
    for (const device of asm.estate.devices) {
      device.displayName = `${step}`.padEnd(textLength, 'x');
      device.health = step % 2 ? 'RED' : 'GREEN';
    }
    return body;
  });
}

test('a subscriber that keeps old versions alive is counted, and past the limit gets an error', async () => {
  const gateway = await startGated(ESTATE, { ...BUSY, ...SLOTS, mirrorMaxBytes: 1_500_000 });
  const [slow, prompt] = await Promise.all(
    [FEED, 'subscription { entitiesChanged(types: [DEVICE]) { refId } }'].map((document) =>
      gateway.subscribe(document),
    ),
  );
  await Promise.all([slow.next(), prompt.next()]);
  const gate = gateway.hold(/ServiceTemplate\/device/);
  keepChanging(gateway);
  await eventually(async () => expect(await oldBytes(gateway)).toBeGreaterThan(200_000));
  expect(limitIn((await slow.rest()).at(-1))).toBe('GATEWAY_MIRROR_MAX_BYTES');
  gate.open();
  for (let events = 0; events < 40; events += 1)
    expect((await prompt.next()).errors).toBeUndefined();
  await eventually(async () => expect(await oldBytes(gateway)).toBe(0));
});

test('so is a request, while others are answered from the mirror', async () => {
  const gateway = await startGated(ESTATE, { ...BUSY, ...SLOTS, mirrorMaxBytes: 1_500_000 });
  await gateway.data(ALL);
  const gate = gateway.hold(/ServiceTemplate\/device/);
  keepChanging(gateway, 10_000);
  const stuck = [];
  let evicted = null;
  await eventually(() => {
    const asked = gateway.query(
      `{ devices(first: 1, orderBy: [{ field: NAME }]) { nodes { ${SLOW} } } }`,
    );
    stuck.push(asked.then((answer) => (evicted ??= answer)));
    expect(evicted).not.toBeNull();
  });
  expect(limitIn(evicted)).toBe('GATEWAY_MIRROR_MAX_BYTES');
  expect((await gateway.query(ALL)).calls).toBe(0);
  gate.open();
  await Promise.all(stuck);
});

test('so is the subscriber of a poll', async () => {
  const gateway = await startGated(ESTATE, { ...SLOTS, maxHeldBytes: 400_000 });
  gateway.hold(/ServiceTemplate\/device/);
  keepChanging(gateway, 5000);
  const document = `subscription { deviceHealthChanged { device { ${SLOW} } } }`;
  const first = await gateway.subscribe(document);
  await eventually(async () => expect(await oldBytes(gateway)).toBeGreaterThan(0));
  for (let others = 0; others < 3; others += 1) {
    await gateway.subscribe(document);
    gateway.asm.resetCalls();
    await eventually(() => expect(gateway.asm.callCount).toBeGreaterThan(4));
  }
  expect(limitIn((await first.rest()).at(-1))).toBe('GATEWAY_MAX_HELD_BYTES');
});

test('a row whose date alone has changed shares the rest with its old version', async () => {
  const gateway = await startGated({ size: { devices: 12 }, rowSize: 'real' }, BUSY);
  const count = '{ servers { counts(by: []) { count } } }';
  await gateway.data(count);
  const gate = gateway.hold(/ServiceTemplate\/device/);
  const stuck = gateway.query(`{ servers(first: 1) { nodes { device { ${SLOW} } } } }`);
  await eventually(() => expect(gate.waiting).toHaveLength(1));
  for (const server of gateway.asm.estate.servers)
    server.inventoryDate = '2030-01-01T00:00:00.000+0000';
  await eventually(async () => expect(await oldBytes(gateway)).toBeGreaterThan(0));
  expect(await oldBytes(gateway)).toBeLessThan((await gauges(gateway, 'mirror_bytes')).Server / 4);
  gate.open();
  await stuck;
});

test('a list that fits once but not twice is still kept when all of it changes', async () => {
  const gateway = await startGated(ESTATE, { ...BUSY, mirrorMaxBytes: 1_200_000 });
  keepChanging(gateway, 20_000);
  await gateway.data(ALL);
  await eventually(() => expect(gateway.asm.callCount).toBeGreaterThan(12));
  expect(gateway.logs.filter(({ msg }) => msg === 'mirror not refreshed')).toEqual([]);
});
