import { expect, test, vi } from 'vitest';
import { reads, start, writes } from '../support/gateway.js';
import { json, stubbed } from '../support/stub.js';
import { hostInput } from './host-template.js';

const lastBody = (asm) => JSON.parse(writes(asm).at(-1).body);

test.each([
  ['unassignUsersFromDeployments', { userIds: ['2'] }, 'updateDeployment', '/Deployment/1'],
  ['unassignUsersFromTemplates', { userIds: ['2'] }, 'updateTemplate', '/ServiceTemplate/1'],
  ['updatePuppetDevice', { puppetCertName: 'p', body: {} }, 'unmanageDevice', '/ManagedDevice/1'],
  ['removeFromChassis', { serviceTag: 'T', type: 't' }, 'updateChassis', '/Chassis/1'],
  ['disableNtp', undefined, 'updateNtp', '/NTP'],
])('%s waits for an edit that has read its object', async (name, input, editName, path) => {
  let release = () => undefined;
  const held = new Promise((resolve) => {
    release = resolve;
  });
  const { mutate, data, received } = await stubbed({
    [path]: () => held.then(() => json({ id: '1', refId: '1' })),
    '/Timezone': json({}),
    '*': { status: 204 },
  });
  const edit = mutate(editName, path === '/NTP' ? { preferredServer: 'a' } : { id: '1' });
  await vi.waitFor(() => expect(received).toHaveLength(2));
  const other = mutate(name, input);
  // Time enough for a write that does not wait to arrive.
  for (const _ of [1, 2, 3]) await data('{ settings { timeZone { name } } }');
  release();
  await Promise.all([edit, other]);
  const sent = received.slice(1).filter(({ method }) => method !== 'GET');
  expect(sent).toMatchObject([{ method: 'PUT', path }, {}]);
});

test('`static` follows the addressing of a network, and inputs that clash are refused', async () => {
  const { asm, mutate } = await start();
  const addressing = {
    subnetMask: '255.255.255.0',
    ranges: [{ startIp: '192.0.2.1', endIp: '192.0.2.9' }],
  };
  const { network } = await mutate(
    'createNetwork',
    { name: 'n', type: 'PXE', ...addressing },
    'network { id static }',
  );
  expect(network.static).toBe(true);
  const update = async (input) =>
    (await mutate('updateNetwork', { id: network.id, ...input })).errors;
  expect(await update({ static: false, gateway: '192.0.2.1' })).toMatchObject([
    { code: 'INVALID_VALUE' },
  ]);
  await update({ static: false });
  expect(lastBody(asm)).toMatchObject({ static: false, staticNetworkConfiguration: null });
  expect(await update({ static: true })).toMatchObject([{ code: 'REQUIRED' }]);
  await update({ gateway: null });
  expect(lastBody(asm)).toMatchObject({ static: false, staticNetworkConfiguration: null });
});

test("a proxy's login raises its flag", async () => {
  const { asm, mutate } = await start();
  for (const username of [null, 'me']) {
    await mutate('updateProxy', { username });
    expect(lastBody(asm).userCredentialEnabled).toBe(username !== null);
  }
});

test.each([
  [undefined, false],
  [false, false],
  [true, true],
])('a deploy with a repository and updateServerFirmware %s sends %s', async (given, sent) => {
  const { asm, mutate } = await start();
  const firmwareRepositoryId = asm.estate.firmwareRepositories[1].id;
  const input = { ...hostInput(asm), firmwareRepositoryId, updateServerFirmware: given };
  expect((await mutate('deployTemplate', input)).errors).toEqual([]);
  expect(lastBody(asm)).toMatchObject({ firmwareRepositoryId, updateServerFirmware: sent });
});

test('a parameter cannot name a network that does not exist', async () => {
  const parameters = [{ id: 'nics', type: 'LIST', value: 'a', networks: [{ id: 'a' }] }];
  const templates = [{ id: 't', components: [{ id: 'c', resources: [{ id: 'r', parameters }] }] }];
  const { asm, mutate } = await start({ estate: { templates } });
  const given = [{ componentId: 'c', resourceId: 'r', parameterId: 'nics', value: 'a,nope' }];
  expect((await mutate('updateTemplate', { id: 't', parameters: given })).errors).toMatchObject([
    { code: 'NOT_FOUND', path: ['input', 'parameters', '0', 'value'] },
  ]);
  expect([reads(asm), writes(asm)]).toEqual([['/ServiceTemplate/t', '/Network/nope'], []]);
});

test('after a 201 with no body, the new object is returned and never an older one like it', async () => {
  const { asm, mutate, query } = await start({
    behaviour: { blankCreations: true, allowDuplicateNames: true },
  });
  const { sourceLocation } = asm.estate.firmwareRepositories[1];
  for (const _ of [1, 2]) {
    const made = await mutate(
      'createFirmwareRepository',
      { sourceLocation },
      'firmwareRepository { refId }',
    );
    expect(made.firmwareRepository.refId).toBe(asm.estate.firmwareRepositories.at(-1).id);
  }
  const create = `mutation { createNetwork(input: { name: "${asm.estate.networks[0].name}", type: PXE }) { network { refId } errors { code } } }`;
  expect((await query(create)).data.createNetwork.network.refId).toBe(
    asm.estate.networks.at(-1).id,
  );
  expect(await query(create)).toMatchObject({
    data: { createNetwork: { network: null, errors: [] } },
    codes: ['ASM_BAD_RESPONSE'],
  });
});
