import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Reloader } from '../../src/engine/reload.js';
import { Runtime } from '../../src/engine/runtime.js';
import { gatewayOn } from '../../src/server/gateway.js';
import { readSettings } from '../../src/settings/read.js';
import { envFor, folderWith, listening } from '../support/command.js';
import { on, PRODUCTS, simulate, WRITE_TOKEN } from '../support/gateway.js';
import { bearer, clientOf, serve } from '../support/http.js';
import { eventually } from '../support/mirror.js';
import { receiver, SECRET, secretOf } from './receiver.js';

const SMALL = { size: { devices: 8 } };
const newStore = () => join(folderWith(), 'history.db');

/** A gateway whose history is at hand. `config.webhooks` may be changed before a reload. */
async function open(asm, webhooks, settings = {}) {
  const [logs, config] = [[], { webhooks }];
  const historyUrl = settings.historyUrl ?? newStore();
  const read = () =>
    readSettings({
      asmUrl: asm.url,
      asmUsername: asm.accounts[0].username,
      asmPassword: asm.accounts[0].password,
      asmRetries: 0,
      writeTokens: [WRITE_TOKEN],
      drainMs: 0,
      mirrorIntervalMs: 20,
      mirrorPreload: ['DEVICE', 'NETWORK'],
      historyUrl,
      config,
      ...settings,
    });
  const runtime = new Runtime(read(), { logStream: { write: (line) => logs.push(line) } });
  const gateway = gatewayOn(runtime, new Reloader(runtime, read));
  onTestFinished(gateway.close);
  const client = clientOf(await serve(gateway.handle), bearer(WRITE_TOKEN));
  const { history } = runtime;
  return {
    ...client,
    gateway,
    history,
    historyUrl,
    config,
    logs,
    metric: async (name) => {
      const text = await (await fetch(`${client.url}/metrics`)).text();
      const line = text.split('\n').find((each) => each.startsWith(`asm_gateway_webhook_${name}`));
      return Number(line?.split(' ').at(-1));
    },
    /** Makes a change in the appliance, and waits until it is in the log. */
    async record(change) {
      const { head } = await history.archive.log();
      change();
      await eventually(async () =>
        expect((await history.archive.log()).head).toBeGreaterThan(head),
      );
    },
  };
}

async function ready(asm, webhooks, settings = {}) {
  const opened = await open(asm, webhooks, settings);
  await eventually(async () => expect(await opened.history.archive.lists()).toHaveLength(2));
  return opened;
}

const rename = (asm, displayName) => () => Object.assign(asm.estate.devices[0], { displayName });
const names = (events) => events.map(({ data }) => data.name);
const types = (events) => events.map(({ type }) => type);

test.each(PRODUCTS)('%s: a change is signed and whole', async (product) => {
  const [asm, far] = [await on(product).simulate(SMALL), await receiver()];
  const { record, data } = await ready(asm, [far.hook({ secret: [secretOf('b'), SECRET] })]);
  const [{ refId, displayName }] = asm.estate.devices;
  await record(rename(asm, 'né'));
  const [first] = await far.takes(1);
  expect(first).toEqual({
    type: 'device.changed',
    timestamp: first.data.seenAt,
    data: {
      appliance: 'default',
      type: 'DEVICE',
      kind: 'CHANGED',
      nodeId: (await data(`{ device(id: "${refId}") { id } }`)).device.id,
      refId,
      name: 'né',
      notBefore: expect.stringMatching(/Z$/),
      seenAt: expect.stringMatching(/Z$/),
      fields: ['name'],
      values: [{ path: 'name', before: displayName, after: 'né' }],
      omittedValues: 0,
      write: null,
      cursor: expect.any(String),
    },
  });
  expect(far.taken(secretOf('b'))).toHaveLength(1);
});

test('a large change stays within 20 KB, and counts the values that it leaves out', async () => {
  const [asm, far] = [await simulate(SMALL), await receiver()];
  const [network] = asm.estate.networks;
  const rangesOf = (letter) =>
    Array.from({ length: 300 }, (_, id) => ({
      id: `${id}`,
      startingIp: `10.${id}`,
      endingIp: letter.repeat(150),
    }));
  network.staticNetworkConfiguration = { ipRange: rangesOf('前') };
  const { record } = await ready(asm, [far.hook()]);
  await record(() =>
    Object.assign(network.staticNetworkConfiguration, { ipRange: rangesOf('後') }),
  );
  const [{ data }] = await far.takes(1);
  expect(data.values.length).toBeGreaterThan(5);
  expect(data.values.length + data.omittedValues).toBe(300);
  expect(Buffer.byteLength(far.requests[0].body)).toBeLessThanOrEqual(20_000);
});

test('limits hold as of each change, though it is delivered after a restart', {
  tags: 'heavy',
}, async () => {
  const [asm, red, gone] = [await simulate(SMALL), await receiver(503), await receiver(503)];
  const [device] = asm.estate.devices;
  device.health = 'GREEN';
  const limits = { types: ['DEVICE'], filter: { health: { eq: 'RED' } } };
  const hooks = [
    red.hook({ ...limits, fields: ['health'] }),
    gone.hook({ ...limits, name: 'gone', kinds: ['ADDED', 'REMOVED'] }),
  ];
  const { record, gateway, historyUrl } = await ready(asm, hooks);
  await record(() => asm.estate.devices.push({ refId: 'new', displayName: 'new', health: 'RED' }));
  await record(() => Object.assign(device, { displayName: 'first', health: 'RED' }));
  await record(rename(asm, 'only renamed'));
  await record(() => Object.assign(device, { health: 'GREEN' }));
  await record(() => Object.assign(asm.estate.networks[0], { name: 'network' }));
  await record(() => asm.estate.devices.push({ refId: 'green', health: 'GREEN' }));
  await record(() => asm.estate.devices.pop());
  await record(() => Object.assign(device, { displayName: 'second', health: 'RED' }));
  await record(() => asm.estate.devices.shift());
  await gateway.close();
  red.answer = gone.answer = 204;
  await open(asm, hooks, { historyUrl });
  expect(names(await red.takes(2))).toEqual(['first', 'second']);
  expect(types(await gone.takes(2))).toEqual(['device.added', 'device.removed']);
  expect(names(gone.taken())).toEqual(['new', 'second']);
  const attempts = red.requests.slice(0, -1);
  expect(attempts.length).toBeGreaterThan(1);
  expect(new Set(attempts.map(({ headers, body }) => headers['webhook-id'] + body)).size).toBe(1);
});

test('receivers that hang, redirect or never finish hold up no other, and no secret is logged', async () => {
  const [asm, good, elsewhere] = [await simulate(SMALL), await receiver(), await receiver()];
  const hanging = await receiver(() => undefined);
  const moved = await receiver((reply) => reply.writeHead(307, { location: elsewhere.url }).end());
  const endless = await receiver((reply) => reply.write(Buffer.alloc(100_000)));
  const url = `${hanging.url.replace('//', '//user:hush@')}/hush`;
  const { record, logs, metric } = await ready(asm, [
    hanging.hook({ name: 'hanging', url, timeoutSeconds: 0.1, headers: { 'x-key': 'hush' } }),
    moved.hook({ name: 'moved' }),
    endless.hook({ name: 'endless' }),
    good.hook(),
  ]);
  await record(rename(asm, 'one'));
  await record(rename(asm, 'two'));
  expect(names(await good.takes(2))).toEqual(['one', 'two']);
  await Promise.all([hanging.isTried(2), moved.isTried(2), endless.isTried(2)]);
  expect(names(endless.requests.map(({ body }) => JSON.parse(body)))).toEqual(['one', 'two']);
  expect(elsewhere.requests).toEqual([]);
  expect(hanging.requests[0].headers.authorization).toBe(`Basic ${btoa('user:hush')}`);
  expect(await metric('lag_seconds{webhook="moved"}')).toBeGreaterThan(0);
  expect(await metric('attempts_total{webhook="moved",outcome="failure"}')).toBeGreaterThan(0);
  await eventually(async () => expect(await metric('lag_seconds{webhook="hook"}')).toBe(0));
  expect(logs.join()).toContain('none within 0.1 s');
  expect(logs.join()).not.toMatch(/hush|whsec_/);
});

test.each([
  ['Retry-After', 429, 'webhook not delivered'],
  ['a 410', 410, 'webhook disabled'],
])(
  '%s outlasts a restart, until the endpoint is changed',
  { tags: 'heavy' },
  async (_, status, logged) => {
    const [asm, other] = [await simulate(SMALL), await receiver()];
    const far = await receiver((reply) => reply.writeHead(status, { 'retry-after': '600' }).end());
    const first = await ready(asm, [far.hook()]);
    await first.record(rename(asm, 'one'));
    await eventually(() => expect(first.logs.join()).toContain(logged));
    await first.gateway.close();
    far.answer = 204;
    const hooks = [far.hook(), other.hook({ name: 'new' })];
    const second = await ready(asm, hooks, { historyUrl: first.historyUrl });
    await eventually(async () =>
      expect(await second.history.archive.note('webhook-cursor:new')).toBeDefined(),
    );
    await second.record(rename(asm, 'two'));
    expect(names(await other.takes(1))).toEqual(['two']);
    expect(far.requests).toHaveLength(1);
    expect(await second.metric('disabled{webhook="hook"}')).toBe(Number(status === 410));

    second.config.webhooks = [far.hook({ url: `${far.url}/new`, types: ['NONE'] })];
    expect(await second.gateway.reload()).toMatchObject({ ok: false });
    second.config.webhooks = [far.hook({ url: `${far.url}/new` })];
    expect(await second.gateway.reload()).toMatchObject({ ok: true });
    await second.record(rename(asm, 'three'));
    expect(names(await far.takes(3))).toEqual(['one', 'two', 'three']);
    expect(other.requests).toHaveLength(1);
  },
);

test('a cursor that pruning has overtaken is told and logged', async () => {
  const [asm, far] = [await simulate(SMALL), await receiver()];
  const { record, gateway, config, history, logs, metric } = await ready(asm, [far.hook()]);
  config.webhooks = [];
  await gateway.reload();
  await record(rename(asm, 'one'));
  await record(rename(asm, 'two'));
  await history.archive.prune({ before: Date.now() + 1, maxBytes: 2 ** 40 });
  config.webhooks = [far.hook()];
  await gateway.reload();
  await record(rename(asm, 'three'));
  expect(await far.takes(2)).toMatchObject([
    { type: 'history.pruned', data: { missed: 2 } },
    { data: { name: 'three' } },
  ]);
  expect(logs.join()).toContain('webhook overtaken by pruning');
  expect(await metric('missed_total')).toBe(2);
});

test('a stored cursor of format 1 opens, and one of a later format is left alone', async () => {
  const [asm, old, newer] = [await simulate(SMALL), await receiver(), await receiver()];
  const { record, gateway, config, history, logs } = await ready(asm, []);
  await record(rename(asm, 'one'));
  await history.archive.setNote('webhook-cursor:hook', '{"format":1,"after":0}');
  await history.archive.setNote('webhook-cursor:newer', '{"format":2,"after":0}');
  config.webhooks = [old.hook(), newer.hook({ name: 'newer' })];
  await gateway.reload();
  expect(names(await old.takes(1))).toEqual(['one']);
  await eventually(() => expect(logs.join()).toContain("a newer gateway's"));
  expect(newer.requests).toEqual([]);
});

test('it stops with the loss of the lead, and goes on when that is back', {
  tags: 'heavy',
}, async () => {
  const [asm, far] = [await simulate(SMALL), await receiver(() => undefined)];
  const { record, history } = await ready(asm, [far.hook()]);
  const cut = vi.fn();
  far.answer = (reply) => reply.on('close', cut);
  await record(rename(asm, 'one'));
  await far.isTried(1);
  far.answer = 204;
  const lead = vi.spyOn(history.archive, 'lead').mockResolvedValue(false);
  await eventually(() => expect(cut).toHaveBeenCalled());
  expect(history.isLeader).toBe(false);
  await delay(100);
  expect(far.requests).toHaveLength(1);
  lead.mockRestore();
  expect(names(await far.takes(1))).toEqual(['one']);
});

const SHORT_AGE = { mirrorMaxAgeMs: 1500 };
const NARROW = { types: ['DEVICE'], kinds: ['REMOVED'], filter: { name: { eq: 'none' } } };

test('an appliance that is down from the start is told once, across a restart, and then its return', {
  tags: 'heavy',
}, async () => {
  const [asm, far] = [await simulate(SMALL), await receiver()];
  asm.injectFault({ kind: 'status', status: 500 });
  const { gateway, history, historyUrl } = await open(asm, [far.hook(NARROW)], SHORT_AGE);
  expect(await far.takes(1)).toMatchObject([
    { type: 'appliance.stale', data: { appliance: 'default', cause: 'APPLIANCE', readAt: null } },
  ]);
  await eventually(async () =>
    expect(await history.archive.note('webhook-watch:default:hook')).not.toContain('notice'),
  );
  await gateway.close();
  asm.clearFaults();
  await open(asm, [far.hook(NARROW)], { ...SHORT_AGE, historyUrl });
  expect(types(await far.takes(2))).toEqual(['appliance.stale', 'appliance.recovered']);
});

test.each([
  ['STORE', false],
  ['APPLIANCE', true],
])(
  'a store that cannot be opened does not keep it quiet: %s',
  { tags: 'heavy' },
  async (cause, isDown) => {
    const [asm, far] = [await simulate(SMALL), await receiver()];
    if (isDown) asm.injectFault({ kind: 'status', status: 500 });
    const folder = folderWith({ 'history.db': 'This is no database. '.repeat(100) });
    await open(asm, [far.hook()], { ...SHORT_AGE, historyUrl: join(folder, 'history.db') });
    expect(await far.takes(1)).toMatchObject([{ type: 'appliance.stale', data: { cause } }]);
  },
);

test('serve sends an event again after kill -9, and ends on SIGTERM while a receiver hangs', {
  tags: 'heavy',
}, async () => {
  const [asm, far] = [await simulate(SMALL), await receiver(() => undefined)];
  const cwd = folderWith({ 'c.json': JSON.stringify({ webhooks: [far.hook()] }) });
  const env = {
    ...envFor(asm),
    GATEWAY_CONFIG: 'c.json',
    GATEWAY_HISTORY_URL: 'history.db',
    GATEWAY_MIRROR_INTERVAL_MS: '20',
    GATEWAY_MIRROR_PRELOAD: 'DEVICE',
  };
  const first = await listening(['serve'], { cwd, env });
  const { data } = clientOf(first.url, {});
  await eventually(async () =>
    expect((await data('{ history { lists { type } } }')).history.lists).toHaveLength(1),
  );
  rename(asm, 'one')();
  await far.isTried(1);
  first.child.kill('SIGKILL');
  await first.ended;
  const second = await listening(['serve'], { cwd, env });
  await far.isTried(2);
  const [before, after] = far.requests.map(({ headers, body }) => [headers['webhook-id'], body]);
  expect(after).toEqual(before);
  second.child.kill('SIGTERM');
  expect((await second.ended).code).toBe(0);
});
