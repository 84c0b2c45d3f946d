// @module-tag heavy

import { expect, test } from 'vitest';
import { administrators, gatewayTo, reads, simulate, start } from '../support/gateway.js';
import { basic } from '../support/http.js';
import { aged, eventually, gauges } from '../support/mirror.js';
import { everyField } from '../support/selections.js';

/** Lists come in chunks of a few rows. */
const SMALL_CHUNKS = { asmMaxBodyBytes: 200_000 };
const ESTATE = { size: { devices: 150 }, behaviour: { staticEstate: true } };
const SCAN = '{ servers(orderBy: [{ field: MEMORY_MB }], first: 3) { totalCount nodes { name } } }';
const scansBegun = (asm) =>
  reads(asm).filter((path) => path.startsWith('/Server?offset=0&')).length;

test('rows that are packed to fit read as they did', async () => {
  const asm = await simulate(ESTATE);
  const document = `{ servers(first: 200, filter: { memoryMb: { gt: 0 } }) { totalCount nodes { ${everyField('Server')} } } }`;
  const roomy = await gatewayTo(asm, SMALL_CHUNKS);
  const tight = await gatewayTo(asm, { ...SMALL_CHUNKS, maxHeldBytes: 500_000 });
  expect(JSON.stringify(asm.estate.servers).length).toBeGreaterThan(500_000);
  expect(await tight.data(document)).toEqual(await roomy.data(document));
  expect(await gauges(tight, 'held_bytes')).toEqual({ all: 0 });
});

test('a large scan is shared by those who come while it runs, and they are told its age', async () => {
  const gateway = await start(
    { ...ESTATE, behaviour: { latencyMs: 25 } },
    { ...SMALL_CHUNKS, maxHeldBytes: 800_000 },
  );
  const first = aged(gateway, SCAN);
  await eventually(() => expect(reads(gateway.asm).length).toBeGreaterThan(4));
  const [second, strict] = await Promise.all([
    aged(gateway, SCAN),
    aged(gateway, SCAN, { 'cache-control': 'no-cache' }),
  ]);
  expect(second).toMatchObject({ data: (await first).data, calls: 0, asOf: expect.any(Number) });
  expect(strict).toMatchObject({ data: second.data, asOf: undefined });
  expect(scansBegun(gateway.asm)).toBe(2);
});

test('a scan that began beside one that turns out large gives way to it', async () => {
  const gateway = await start(
    { ...ESTATE, size: { devices: 400 }, behaviour: { latencyMs: 25 } },
    { ...SMALL_CHUNKS, maxHeldBytes: 4_000_000 },
  );
  await gateway.query(SCAN);
  const { data, calls } = await gateway.query(SCAN);
  gateway.asm.resetCalls();
  const first = aged(gateway, SCAN);
  await eventually(() => expect(reads(gateway.asm).length).toBeGreaterThan(3));
  const second = await aged(gateway, SCAN);
  expect([second.data, (await first).data]).toEqual([data, data]);
  expect(scansBegun(gateway.asm)).toBe(2);
  expect(gateway.asm.callCount).toBeLessThan(1.6 * calls);
  expect(await gauges(gateway, 'held_bytes')).toEqual({ all: 0 });
});

test('a link to most of a long list is a scan, which others share', async () => {
  const gateway = await start(
    { ...ESTATE, size: { devices: 400 }, behaviour: { latencyMs: 10 } },
    { ...SMALL_CHUNKS, maxHeldBytes: 2_000_000 },
  );
  const { asm } = gateway;
  const countOver = async (gb) => {
    const filter = `{ server: { memoryMb: { gt: ${gb * 1024} } } }`;
    expect((await gateway.data(`{ devices(filter: ${filter}) { totalCount } }`)).devices).toEqual({
      totalCount: asm.estate.devices.filter(({ memoryInGB }) => memoryInGB > gb).length,
    });
  };
  await gateway.query('{ servers(first: 5) { nodes { name } } }');
  asm.resetCalls();
  const first = countOver(100);
  await eventually(() =>
    expect(reads(asm).filter((path) => path.startsWith('/Server?')).length).toBeGreaterThan(12),
  );
  await Promise.all([first, countOver(200), countOver(300)]);
  expect(scansBegun(asm)).toBe(1);
  expect(reads(asm).filter((path) => path.includes('filter='))).toEqual([]);
});

test('one who shares a scan is answered though its owner leaves', async () => {
  const gateway = await start(
    { ...ESTATE, behaviour: { latencyMs: 25 } },
    { ...SMALL_CHUNKS, maxHeldBytes: 800_000 },
  );
  const owner = new AbortController();
  gateway.query(SCAN, {}, { signal: owner.signal }).catch(() => undefined);
  await eventually(() => expect(reads(gateway.asm).length).toBeGreaterThan(4));
  const second = gateway.data(SCAN);
  await eventually(() => expect(reads(gateway.asm).length).toBeGreaterThan(6));
  owner.abort();
  expect((await second).servers.totalCount).toBe(gateway.asm.estate.servers.length);
});

test('scans of different users that do not fit together wait their turn', async () => {
  const accounts = administrators(6);
  const gateway = await start({ ...ESTATE, accounts }, { ...SMALL_CHUNKS, maxHeldBytes: 400_000 });
  const answers = await Promise.all(
    accounts.map((account) => gateway.as(basic(account)).data(SCAN)),
  );
  expect(answers).toEqual(accounts.map(() => answers[0]));
  const users = gateway.asm.calls.filter(({ method }) => method === 'GET').map(({ user }) => user);
  const firstToEnd = Math.min(...accounts.map(({ username }) => users.lastIndexOf(username)));
  // Side by side, all would be near their end when the first was done.
  expect(firstToEnd).toBeLessThan(users.length * 0.6);
  expect(await gauges(gateway, 'held_bytes')).toEqual({ all: 0 });
});

test('a scan that cannot fit even alone is refused, and an export of the same list is not', async () => {
  const gateway = await start(
    { ...ESTATE, size: { devices: 400 } },
    { asmMaxBodyBytes: 60_000, maxHeldBytes: 100_000 },
  );
  const { errors } = await gateway.query(
    '{ devices(orderBy: [{ field: NAME }]) { nodes { name } } }',
  );
  expect(errors[0].extensions.limit).toEqual({ name: 'GATEWAY_MAX_HELD_BYTES', max: 100_000 });
  const exported = await gateway.post('/export', {
    query: '{ devices(first: 20) { nodes { name } } }',
  });
  expect((await exported.text()).trim().split('\n')).toHaveLength(401);
});

test('a list that was read before has its next chunks asked for ahead, in no more calls', async () => {
  const { asm, query } = await start({ ...ESTATE, behaviour: { latencyMs: 10 } }, SMALL_CHUNKS);
  await query(SCAN);
  const first = await query(SCAN);
  asm.resetCalls();
  const second = await query(SCAN);
  expect([second.data, second.calls, asm.peakInFlight]).toEqual([first.data, first.calls, 3]);
  expect(new Set(reads(asm)).size).toBe(second.calls);
  asm.estate.servers.length = 7;
  expect((await query(SCAN)).data.servers.totalCount).toBe(7);
});

test('a reply that many share is counted once, so that they go on sharing', async () => {
  const { asm, query } = await start(
    { ...ESTATE, behaviour: { latencyMs: 300 } },
    { maxHeldBytes: 2_000_000 },
  );
  const page = '{ servers(first: 40) { nodes { name device { name } } } }';
  const { calls } = await query(page);
  asm.resetCalls();
  await Promise.all(Array.from({ length: 25 }, () => query(page)));
  expect(asm.callCount).toBeLessThanOrEqual(2 * calls);
});
