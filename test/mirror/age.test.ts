import { expect, onTestFinished, test, vi } from 'vitest';
import { reads, start } from '../support/gateway.js';
import { basic } from '../support/http.js';
import { aged, BUSY, eventually, gauges, RESTING } from '../support/mirror.js';

const SMALL = { size: { devices: 31 } };
const NAMES = '{ devices(orderBy: [{ field: NAME }], first: 1) { totalCount nodes { name } } }';
const firstName = ({ data }) => data.devices.nodes[0].name;

/** Moves the clock on, and leaves timers as they are. */
function later(ms) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + ms, shouldAdvanceTime: true });
  onTestFinished(() => vi.useRealTimers());
}

test('without the setting, nothing is kept', async () => {
  const gateway = await start(SMALL);
  await aged(gateway, NAMES);
  expect(await aged(gateway, NAMES)).toMatchObject({ calls: 1, asOf: undefined });
});

test('an answer says when its list began to be read, unless it read that itself', async () => {
  const gateway = await start(SMALL, RESTING);
  const before = Date.now();
  expect(await aged(gateway, NAMES)).toMatchObject({ calls: 2, asOf: undefined });
  const after = Date.now();
  const { calls, asOf } = await aged(gateway, NAMES);
  expect([calls, asOf >= before && asOf <= after]).toEqual([0, true]);
  expect((await aged(gateway, '{ networks { nodes { name } } }')).asOf).toBeUndefined();
  const exported = await gateway.post('/export', { query: '{ devices { nodes { name } } }' });
  expect(exported.headers.get('x-asm-as-of')).toBe(new Date(asOf).toISOString());
  expect((await exported.text()).trim().split('\n')).toHaveLength(32);
});

test.each([
  ['mirror', RESTING],
  ['cache', { cacheTtlMs: 600_000 }],
])('Cache-Control says how old an answer from the %s may be', async (_, settings) => {
  const gateway = await start(SMALL, settings);
  const old = firstName(await aged(gateway, NAMES));
  gateway.asm.estate.devices[0].displayName = '!new';
  later(30_000);
  const nameUnder = async (value) => {
    const answer = await aged(gateway, NAMES, { 'cache-control': value });
    return [firstName(answer), answer.asOf !== undefined];
  };
  for (const value of ['max-age=60', 'no-store', 'Max-Age="60", no-transform'])
    expect(await nameUnder(value)).toEqual([old, true]);
  for (const value of ['max-age=20', 'no-cache', 'max-age=0', 'max-age=soon'])
    expect(await nameUnder(value)).toEqual(['!new', false]);
});

test('a refresh brings changes that were made elsewhere, one call at a time', {
  tags: 'heavy',
}, async () => {
  const gateway = await start({ ...SMALL, behaviour: { latencyMs: 3 } }, BUSY);
  await gateway.data('{ networks { totalCount } users { totalCount } chassisList { totalCount } }');
  await gateway.data(NAMES);
  gateway.asm.resetCalls();
  gateway.asm.estate.devices[0].displayName = '!new';
  await eventually(async () =>
    expect(await aged(gateway, NAMES).then((answer) => [firstName(answer), answer.calls])).toEqual([
      '!new',
      0,
    ]),
  );
  await eventually(() => expect(gateway.asm.callCount).toBeGreaterThan(12));
  expect(gateway.asm.peakInFlight).toBe(1);
});

test.each([
  ['is down', { kind: 'status', status: 503 }],
  ['cuts its replies', { kind: 'cut' }],
  ['fails half way through a list', { kind: 'status', every: 3 }],
])(
  'while ASM %s, a list is served whole up to its greatest age',
  { tags: 'heavy' },
  async (_, fault) => {
    const settings = { ...BUSY, mirrorMaxAgeMs: 60_000, asmRetries: 0 };
    const gateway = await start({ size: { devices: 60 }, behaviour: { maxLimit: 10 } }, settings);
    const { data } = await aged(gateway, NAMES);
    gateway.asm.injectFault(fault);
    await eventually(() =>
      expect(
        gateway.logs.filter(({ msg }) => msg === 'mirror not refreshed').length,
      ).toBeGreaterThan(1),
    );
    expect(await aged(gateway, NAMES)).toMatchObject({ data, calls: 0, asOf: expect.any(Number) });
    later(61_000);
    expect(await aged(gateway, NAMES)).toMatchObject({
      data: { devices: null },
      codes: [expect.stringMatching(/^ASM_/)],
    });
    gateway.asm.clearFaults();
    await eventually(async () => expect((await aged(gateway, NAMES)).data).toEqual(data));
  },
);

test('a caller who acts as an ASM user neither sees it nor fills it', async () => {
  const gateway = await start(SMALL, RESTING);
  const own = gateway.as(basic(gateway.asm.accounts[0]));
  await aged(own, NAMES);
  expect(await gauges(gateway, 'mirror_rows')).toEqual({});
  await aged(gateway, NAMES);
  expect(await aged(own, NAMES)).toMatchObject({ calls: 1, asOf: undefined });
});

test('that there is no such entity is asked of ASM', async () => {
  const gateway = await start(SMALL, RESTING);
  await gateway.data(NAMES);
  gateway.asm.estate.devices.push({ refId: 'new', serviceTag: 'NEW' });
  expect(
    await gateway.data(
      '{ a: device(id: "new") { refId } b: device(serviceTag: "NEW") { refId } c: node(id: "new") { refId } d: device(id: "none") { refId } }',
    ),
  ).toEqual({ a: { refId: 'new' }, b: { refId: 'new' }, c: { refId: 'new' }, d: null });
});

test('a page does not load its list, until pages have been asked for often', {
  tags: 'heavy',
}, async () => {
  const gateway = await start(SMALL, RESTING);
  const page = '{ devices(first: 5) { nodes { name } } }';
  await gateway.data(page);
  expect(reads(gateway.asm)).toEqual(['/ManagedDevice?offset=0&limit=6']);
  await eventually(async () => expect((await aged(gateway, page)).calls).toBe(0));
});

test('a list that does not fit is read live, and the others are kept', async () => {
  const gateway = await start(SMALL, { ...RESTING, mirrorMaxBytes: 15_000 });
  const both = '{ servers { counts(by: []) { count } } users { totalCount } }';
  await gateway.data('{ users { totalCount } }');
  const cold = await gateway.data(both);
  expect(await aged(gateway, both)).toMatchObject({ data: cold, calls: 1 });
  expect(await gauges(gateway, 'mirror_rows')).toEqual({ User: gateway.asm.estate.users.length });
  expect(gateway.logs).toContainEqual(
    expect.objectContaining({
      list: 'Server',
      limit: { name: 'GATEWAY_MIRROR_MAX_BYTES', max: 15_000 },
    }),
  );
});

test('metrics give each list, which keeps no bulk and goes when none uses it', async () => {
  const gateway = await start(
    { size: { devices: 12 }, rowSize: 'real' },
    { ...BUSY, mirrorMaxAgeMs: 30_000 },
  );
  await gateway.data('{ servers { counts(by: []) { count } } }');
  const { servers } = gateway.asm.estate;
  expect(await gauges(gateway, 'mirror_rows')).toEqual({ Server: servers.length });
  expect((await gauges(gateway, 'mirror_age_seconds')).Server).toBeLessThan(30);
  expect((await gauges(gateway, 'mirror_bytes')).Server).toBeLessThan(
    JSON.stringify(servers).length / 4,
  );
  later(61_000);
  await eventually(async () => expect(await gauges(gateway, 'mirror_rows')).toEqual({}));
});

test('the cache counts what it keeps, not what ASM sent', async () => {
  const gateway = await start(
    { size: { devices: 12 }, rowSize: 'real' },
    { cacheTtlMs: 60_000, cacheMaxBytes: 500_000 },
  );
  expect(JSON.stringify(gateway.asm.estate.servers).length).toBeGreaterThan(500_000);
  await gateway.data('{ servers { nodes { name } } }');
  expect((await aged(gateway, '{ servers { nodes { name } } }')).calls).toBe(0);
});
