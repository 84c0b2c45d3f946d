import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { RefreshPlan } from '../../src/store/refresh-plan.js';
import { startGated } from '../support/gate.js';
import { PRODUCTS, reads, start } from '../support/gateway.js';
import { aged, BUSY, eventually, gauges, RESTING } from '../support/mirror.js';

const SMALL = { size: { devices: 31 } };
const IN_TENS = { size: { devices: 60 }, behaviour: { maxLimit: 10 } };
const all = (list) => `{ ${list} { counts(by: []) { count } } }`;
const scans = (asm, path) => reads(asm).filter((call) => call.startsWith(`${path}?offset=0&`));
const held = (gate) => eventually(() => expect(gate.waiting.length).toBeGreaterThan(0));

test('a list that takes up to half its maximum age to read is read again before it expires', () => {
  const timing = fc.record({
    intervalMs: fc.integer({ min: 1, max: 3_600_000 }),
    maxAgeMs: fc.integer({ min: 10_000, max: 3_600_000 }),
  });
  const holds = ({ intervalMs, maxAgeMs }, percent) => {
    const plan = new RefreshPlan({ intervalMs, maxAgeMs });
    const tookMs = (maxAgeMs * percent) / 100;
    const readAt = Date.now() - tookMs;
    plan.noteReading(tookMs);
    const startsAt = Math.max(plan.startAt(readAt), readAt + tookMs);
    // Even if it gets nowhere until it leaves the background.
    const endsAt = Math.max(startsAt, plan.hurryAt(readAt)) + tookMs;
    expect(endsAt).toBeLessThanOrEqual(readAt + maxAgeMs + 1);
  };
  fc.assert(fc.property(timing, fc.integer({ min: 0, max: 50 }), holds), { seed: 1 });
});

test('a refresh gets its share while callers keep the queue full', async () => {
  const slow = { ...SMALL, behaviour: { latencyMs: 5 } };
  const { asm, data, subscribe } = await start(slow, { ...BUSY, asmMaxConcurrency: 1 });
  const stream = await subscribe('subscription { entitiesChanged(types: [USER]) { kind } }');
  await stream.next();
  let isBusy = true;
  const callers = asm.estate.devices.slice(0, 4).map(async ({ refId }) => {
    while (isBusy) await data(`{ device(id: "${refId}") { defaultTemplate { name } } }`);
  });
  await eventually(() => expect(reads(asm).join()).toContain('/ServiceTemplate/device'));
  asm.estate.users.pop();
  expect((await stream.next()).data.entitiesChanged).toEqual([{ kind: 'REMOVED' }]);
  isBusy = false;
  await Promise.all(callers);
});

test("a request does not wait behind another list's refresh", { tags: 'heavy' }, async () => {
  const { hold, data, mutate, asm } = await startGated(SMALL, BUSY);
  await data(`{ networks { totalCount } users { totalCount } }`);
  await held(hold(/^GET \S+\/User\?/));
  const { networks } = asm.estate;
  await mutate('createNetwork', { name: 'new', type: 'PUBLIC_LAN', vlanId: 3999 });
  expect((await data(all('networks'))).networks.counts).toEqual([{ count: networks.length }]);
});

test('requests share a load in progress', async () => {
  const gateway = await startGated(IN_TENS, { ...RESTING, mirrorPreload: ['DEVICE'] });
  const gate = gateway.hold(/ManagedDevice\?offset=[1-9]/);
  await held(gate);
  const asked = [1, 2, 3].map(() => aged(gateway, all('devices')));
  gate.open();
  for (const answer of await Promise.all(asked))
    expect(answer).toMatchObject({ calls: 0, data: { devices: { counts: [{ count: 60 }] } } });
  expect(scans(gateway.asm, '/ManagedDevice')).toHaveLength(1);
});

describe('an export from a cold mirror', () => {
  const query = '{ devices(first: 5) { nodes { refId } } }';
  const idsIn = async (response) => (await response.text()).trim().split(/\r?\n/).slice(1);

  test('gives its first rows while the list is still loading', async () => {
    const { asm, hold, post, ...gateway } = await startGated(IN_TENS, RESTING);
    const gate = hold(/ManagedDevice\?offset=[3-9]\d/);
    const ids = asm.estate.devices.map(({ refId }) => refId);
    expect(await idsIn(await post('/export', { query, limit: 10 }))).toEqual(ids.slice(0, 10));
    const whole = await post('/export', { query });
    gate.open();
    expect(await idsIn(whole)).toEqual(ids);
    expect(scans(asm, '/ManagedDevice')).toHaveLength(1);
    expect(await gauges(gateway, 'mirror_rows')).toEqual({ Device: 60 });
  });

  test('goes on live, with each row once, if the list turns out not to fit', async () => {
    const { asm, post, logs } = await start(IN_TENS, { ...RESTING, mirrorMaxBytes: 50_000 });
    const ids = asm.estate.devices.map(({ refId }) => refId);
    expect(await idsIn(await post('/export', { query }))).toEqual(ids);
    expect(logs).toContainEqual(expect.objectContaining({ msg: 'mirror not refreshed' }));
  });

  test('is cut with an error if the load fails', async () => {
    const { asm, post, hold } = await startGated(IN_TENS, { ...RESTING, asmRetries: 0 });
    const gate = hold(/ManagedDevice\?offset=[2-9]\d/);
    const response = await post('/export', { query });
    asm.injectFault({ kind: 'status', status: 500 });
    gate.open();
    await expect(response.text()).rejects.toThrow();
  });
});

describe.each(PRODUCTS)('on %s', (product) => {
  const REPORTS =
    '{ devices { nodes { complianceReport { compliance firmware { name version compliance } } } } }';

  test('preloaded lists are there before the first question', { tags: 'heavy' }, async () => {
    const gateway = await start({ product, ...SMALL }, { ...RESTING, mirrorPreload: ['all'] });
    await eventually(async () =>
      expect(await gauges(gateway, 'mirror_rows')).toMatchObject({
        Device: 31,
        Discovery: expect.anything(),
      }),
    );
    const answer = await aged(gateway, '{ devices { nodes { deployments { name } } } }');
    expect(answer).toMatchObject({ calls: 0, errors: undefined });
  });

  test('a firmware report comes from the mirror once it has been asked for', {
    tags: 'heavy',
  }, async () => {
    const gateway = await start({ product, ...SMALL }, RESTING);
    const { data } = await aged(gateway, REPORTS, { 'cache-control': 'no-cache' });
    await gateway.data(all('devices'));
    await eventually(async () =>
      expect(await aged(gateway, REPORTS)).toMatchObject({ data, calls: 0 }),
    );
  });

  test('or from the start, if it is preloaded', { tags: 'heavy' }, async () => {
    const mirrorPreload = ['DEVICE', 'COMPLIANCE_REPORT'];
    const gateway = await start({ product, ...SMALL }, { ...RESTING, mirrorPreload });
    await eventually(async () =>
      expect(await gauges(gateway, 'mirror_rows')).toEqual({ Device: 31, ComplianceReport: 31 }),
    );
    const { data } = await aged(gateway, REPORTS, { 'cache-control': 'no-cache' });
    expect(await aged(gateway, REPORTS)).toMatchObject({ data, calls: 0 });
  });
});

test('a preloaded list is tried again until ASM answers, and stays though none uses it', {
  tags: 'heavy',
}, async () => {
  const gateway = await startGated(SMALL, { ...BUSY, mirrorMaxAgeMs: 20, mirrorPreload: ['USER'] });
  const { asm, logs } = gateway;
  asm.injectFault({ kind: 'status', status: 500, times: 3 });
  await eventually(() => expect(scans(asm, '/User').length).toBeGreaterThan(30));
  expect(logs).toContainEqual(expect.objectContaining({ msg: 'mirror not refreshed' }));
  expect(await gauges(gateway, 'mirror_rows')).toEqual({ User: asm.estate.users.length });
});
