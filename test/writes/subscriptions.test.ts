import { expect, test, vi } from 'vitest';
import { WatchDeploymentDocument } from '../generated/operations.js';
import { reads, start } from '../support/gateway.js';
import { basic, bearer } from '../support/http.js';
import { deployHost } from './host-template.js';

const STATUS = 'subscription ($id: ID!) { deploymentChanged(id: $id) { name status } }';
const eventually = (check) => vi.waitFor(check, 20_000);
const pollCount = async (url) =>
  Number(/^asm_gateway_polls (\d+)/m.exec(await (await fetch(`${url}/metrics`)).text())[1]);

async function afterPolls(asm, count) {
  const target = asm.callCount + count;
  await eventually(() => expect(asm.callCount).toBeGreaterThanOrEqual(target));
}

test('sends the current state, then each change, through a fault, and ends with the job', async () => {
  const rig = await start({}, { asmRetries: 0 });
  const { asm } = rig;
  const stream = await rig.subscribe(WatchDeploymentDocument, { id: await deployHost(rig) });
  const next = async () => (await stream.next()).data.deploymentChanged;
  expect(await next()).toEqual({ status: 'PENDING', members: [] });
  asm.injectFault({ kind: 'status', status: 503, times: 3 });
  await afterPolls(asm, 6);
  asm.advanceJobs();
  const placed = await next();
  expect(placed).toMatchObject({ status: 'IN_PROGRESS', members: [{ status: 'PENDING' }] });
  asm.estate.devices.find(
    ({ displayName }) => displayName === placed.members[0].device.name,
  ).displayName = 'renamed';
  asm.advanceJobs();
  expect((await next()).members).toEqual([{ status: 'IN_PROGRESS', device: { name: 'renamed' } }]);
  asm.advanceJobs(5);
  expect(await stream.rest()).toMatchObject([
    { data: { deploymentChanged: { status: 'COMPLETE' } } },
  ]);
});

test('says nothing of a change that was not selected, and null when the deployment is gone', async () => {
  const rig = await start();
  const id = await deployHost(rig);
  const stream = await rig.subscribe(
    'subscription ($id: ID!) { deploymentChanged(id: $id) { name } }',
    { id },
  );
  await stream.next();
  rig.asm.advanceJobs();
  await afterPolls(rig.asm, 3);
  await rig.mutate('deleteDeployment', { id });
  expect((await stream.rest()).map(({ data }) => data)).toEqual([{ deploymentChanged: null }]);
});

test('100 subscribers share one poll, which stops when the last leaves', {
  tags: 'heavy',
}, async () => {
  const rig = await start({}, { asmPollIntervalMs: 600_000 });
  const id = await deployHost(rig);
  rig.asm.resetCalls();
  const streams = await Promise.all(
    Array.from({ length: 100 }, () => rig.subscribe(STATUS, { id })),
  );
  await Promise.all(streams.map((stream) => stream.next()));
  expect([reads(rig.asm).length, await pollCount(rig.url)]).toEqual([1, 1]);

  await rig.mutate('updateDeployment', { id, name: 'Renamed' });
  const newcomer = await rig.subscribe(STATUS, { id });
  expect((await newcomer.next()).data.deploymentChanged.name).toBe('Renamed');
  for (const stream of streams) stream.leave();
  expect(await pollCount(rig.url)).toBe(1);
  newcomer.leave();
  await eventually(async () => expect(await pollCount(rig.url)).toBe(0));
});

test('obeys access rules and limits, and shares no poll between users', {
  tags: 'heavy',
}, async () => {
  const rig = await start({}, { maxStreams: 1, maxDepth: 3 });
  const id = await deployHost(rig);
  const firstEvent = async (client, document = STATUS) =>
    (await client.subscribe(document, { id })).next();
  expect((await firstEvent(rig, WatchDeploymentDocument)).errors[0].extensions.limit.name).toBe(
    'GATEWAY_MAX_DEPTH',
  );
  expect((await firstEvent(rig)).data.deploymentChanged.name).toBe('New host');
  expect((await firstEvent(rig)).errors[0].extensions.limit.name).toBe('GATEWAY_MAX_STREAMS');
  expect((await firstEvent(rig.as({}))).errors[0].extensions.code).toBe('UNAUTHENTICATED');
  expect((await firstEvent(rig.as(basic(rig.asm.accounts[1])))).data).toEqual({
    deploymentChanged: null,
  });
});

test.each([
  ['FORBIDDEN', ({ asm }) => asm.injectFault({ kind: 'status', status: 403 })],
  ['ASM_UNAVAILABLE', ({ gateway }) => gateway.close()],
  ['UNAUTHENTICATED', () => undefined],
])('ends with %s, and not as if the job were over', { tags: 'heavy' }, async (code, interrupt) => {
  const rig = await start({}, { sessionTtlSeconds: 3, drainMs: 10_000 });
  const id = await deployHost(rig);
  const { username, password } = rig.asm.accounts[0];
  const { login } = await rig.data(
    'mutation ($input: LoginInput!) { login(input: $input) { token } }',
    { input: { username, password } },
  );
  const stream = await rig.as(bearer(login.token)).subscribe(STATUS, { id });
  await stream.next();
  await interrupt(rig);
  expect(await stream.rest()).toMatchObject([{ errors: [{ extensions: { code } }] }]);
});

test('follows a discovery to its end', async () => {
  const { asm, mutate, subscribe } = await start();
  const { discovery } = await mutate(
    'startDiscovery',
    { body: { at: '192.0.2.1' } },
    'discovery { id }',
  );
  const stream = await subscribe(
    `subscription { discoveryChanged(id: "${discovery.id}") { status devices { ipAddress } } }`,
  );
  expect((await stream.next()).data.discoveryChanged).toEqual({
    status: 'IN_PROGRESS',
    devices: [],
  });
  asm.advanceJobs(5);
  expect((await stream.rest()).map(({ data }) => data.discoveryChanged)).toEqual([
    { status: 'SUCCESS', devices: [{ ipAddress: '192.0.2.1' }] },
  ]);
});

test.each([
  ['', 120],
  ['(ids: ["ID"])', 1],
])('reports the health of devices%s, and then only changes', async (argument, count) => {
  const { asm, subscribe } = await start();
  const device = asm.estate.devices.find(({ health }) => health === 'GREEN');
  const stream = await subscribe(
    `subscription { deviceHealthChanged${argument.replace('ID', device.refId)} { refId previousHealth device { health } } }`,
  );
  const next = async () => (await stream.next()).data.deviceHealthChanged;
  expect(await next()).toHaveLength(count);
  device.health = 'RED';
  expect(await next()).toEqual([
    { refId: device.refId, previousHealth: 'GREEN', device: { health: 'RED' } },
  ]);
  asm.estate.devices = asm.estate.devices.filter((row) => row !== device);
  expect(await next()).toEqual([{ refId: device.refId, previousHealth: 'RED', device: null }]);
});

test('does not take a passing 404 for the end, and mends a linked field that failed', async () => {
  const rig = await start({}, { asmRetries: 0 });
  const id = await deployHost(rig);
  rig.asm.injectFault({ kind: 'status', status: 404, body: 'html', path: '/Deployment', times: 3 });
  rig.asm.injectFault({ kind: 'status', status: 503, path: '/ServiceTemplate', times: 3 });
  const stream = await rig.subscribe(
    `subscription { deploymentChanged(id: "${id}") { template { name } } }`,
  );
  expect(await stream.next()).toMatchObject({
    data: { deploymentChanged: { template: null } },
    errors: [{}],
  });
  expect((await stream.next()).data).toEqual({
    deploymentChanged: { template: { name: 'ESXi host' } },
  });
});

test('reports each change of health, even where the selection reads the same', async () => {
  const { asm, subscribe } = await start();
  const device = asm.estate.devices.find(({ health }) => health === 'GREEN');
  const stream = await subscribe(
    `subscription { deviceHealthChanged(ids: ["${device.refId}"]) { refId } }`,
  );
  const { data } = await stream.next();
  device.health = 'RED';
  expect((await stream.next()).data).toEqual(data);
});

test('says what is wrong with a subscription that cannot be served', async () => {
  const { query, subscribe } = await start();
  expect(
    (
      await query(
        'subscription { deviceHealthChanged { refId } }',
        {},
        { headers: { accept: 'application/json' } },
      )
    ).errors[0].message,
  ).toContain('text/event-stream');
  const skipped = await subscribe('subscription { deviceHealthChanged @skip(if: true) { refId } }');
  expect((await skipped.next()).errors[0].extensions.code).toBe('BAD_USER_INPUT');
});
