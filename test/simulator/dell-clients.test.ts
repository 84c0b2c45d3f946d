import { expect, test } from 'vitest';
import { SECRET_MARKER } from '../../src/simulator/index.js';
import { on } from '../support/gateway.js';
import { basic, bearer } from '../support/http.js';
import { start } from './client.js';

const admin = { username: 'admin', password: `admin-${SECRET_MARKER}` };

async function connect() {
  const asm = await on('powerflex').simulate({ behaviour: { jobStepMs: null } });
  let login = {};
  async function send(method, path, body?, headers = login) {
    const response = await fetch(asm.url + path, {
      method,
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify(body),
    });
    const text = await response.text();
    return { status: response.status, text, value: /^[[{"]/.test(text) && JSON.parse(text) };
  }
  login = bearer((await send('POST', '/rest/auth/login', admin)).value.access_token);
  const get = async (path) => (await send('GET', `/api/V1${path}`)).value;
  const { id } = asm.estate.deployments.find(({ status }) => status === 'complete');
  const path = `/Deployment/${id}`;
  return { asm, send, get, path, put: (body) => send('PUT', `/api/V1${path}`, body) };
}

function withNewNode(group) {
  const { components } = group.serviceTemplate;
  const node = { ...components.find(({ type }) => type === 'SERVER'), id: 'new', asmGUID: null };
  const serviceTemplate = { ...group.serviceTemplate, components: [...components, node] };
  return { ...group, serviceTemplate };
}

/** As the Python client writes the top level of a body. */
const asText = (body) =>
  Object.fromEntries(
    Object.entries(body).map(([name, value]) => {
      if (typeof value === 'boolean') return [name, value ? 'True' : 'False'];
      return [name, typeof value === 'number' ? String(value) : value];
    }),
  );

test("Ansible's info finds no block systems, and filters by True and False", async () => {
  const { asm, send, get } = await connect();
  const systems = '/api/types/System/instances';
  const { value: password } = await send('GET', '/api/login', undefined, basic(admin));
  expect((await send('GET', systems)).value).toEqual([]);
  expect((await send('GET', systems, undefined, basic({ ...admin, password }))).value).toEqual([]);
  expect((await send('GET', systems, undefined, {})).status).toBe(401);
  for (const draft of [true, false]) {
    const wanted = asm.estate.templates.filter((row) => row.draft === draft).map(({ id }) => id);
    const found = await get(`/ServiceTemplate?filter=eq,draft,${asText({ draft }).draft}`);
    expect(wanted).not.toHaveLength(0);
    expect(found.map(({ id }) => id)).toEqual(wanted);
  }
});

test('Ansible adds a node', async () => {
  const { asm, get, put, path } = await connect();
  const before = await get(path);
  const { value } = await put(asText({ ...withNewNode(before), retry: true, scaleup: true }));
  expect(value).toMatchObject({ status: 'pending', operationType: 'SCALEUP', scaleUp: true });
  for (let step = 0; step < 4; step++) asm.advanceJobs();
  const after = await get(path);
  expect(after).toMatchObject({ status: 'complete', retry: false, scaleUp: false });
  expect(after).not.toHaveProperty('scaleup');
  expect(after.deploymentDevice.find(({ componentId }) => componentId === 'new')).toMatchObject({
    refId: expect.any(String),
    status: 'complete',
  });
});

test('what is sent as text is served in its own type, and text stays text', async () => {
  const { asm, send, get, put, path } = await connect();
  const before = await get(path);
  const names = { deploymentName: 'True', deploymentDescription: '12' };
  await put(asText({ ...before, ...names }));
  expect(await get(path)).toEqual({
    ...before,
    ...names,
    updatedDate: expect.any(String),
    updatedBy: 'admin',
  });

  const template = await get(`/ServiceTemplate/${asm.estate.templates.find((t) => !t.draft).id}`);
  const { value } = await send('POST', '/api/V1/Deployment', {
    ...asText({
      deploymentName: '7',
      useDefaultCatalog: true,
      noOp: false,
      numberOfDeployments: 1,
    }),
    scheduleDate: Date.UTC(2040, 0),
    serviceTemplate: { ...template, draft: 'False' },
  });
  expect(await get(`/Deployment/${value.id}`)).toMatchObject({
    deploymentName: '7',
    useDefaultCatalog: true,
    noOp: false,
    numberOfDeployments: 1,
    scheduleDate: '2040-01-01T00:00:00.000+0000',
    serviceTemplate: { draft: false, components: template.components },
  });
});

test('a write that is not understood is refused, and changes nothing', async () => {
  const { get, put, path } = await connect();
  const before = await get(path);
  for (const [change, reason] of [
    [{ retry: 'yes' }, 'retry must be true or false'],
    [{ retry: true, scaleup: 1 }, 'scaleUp must be true or false'],
    [{ numberOfDeployments: 'two' }, 'numberOfDeployments must be a number'],
    [{ scheduleDate: 1e20 }, 'scheduleDate must be a date'],
    [{ Retry: true }, 'Retry is spelled retry'],
    [{ deploymentname: 'Other' }, 'deploymentname is spelled deploymentName'],
    [{ teardown: 'True' }, 'cannot be torn down'],
    [{ scaleup: 'True' }, 'needs retry'],
    [withNewNode(before), 'needs retry'],
  ]) {
    expect(await put({ ...before, ...change })).toMatchObject({
      status: 400,
      text: expect.stringContaining(reason),
    });
  }
  expect(await get(path)).toEqual(before);
});

test('ASM too refuses a flag that it would not act on', async () => {
  const { api, estate } = await start();
  const path = `/Deployment/${estate.deployments[0].id}`;
  expect(await api.status('PUT', path, { ...(await api.row(path)), retry: 'yes' })).toBe(400);
});

test('the Go client finds the version that it wants, and no date as a number', async () => {
  const { asm, send, get } = await connect();
  expect((await send('GET', '/api/version')).value).toBe('4.0');
  asm.drift(20);
  const everything = JSON.stringify([await get('/Deployment?full=true'), asm.estate]);
  expect(everything).toMatch(/"createdDate":"/);
  expect(everything.match(/"\w*(Date|[tT]imestamp|(Start|End|Update)Time)":\d+/g)).toBeNull();
});

test('a compliance report dates firmware in both spellings', async () => {
  const { asm, get } = await connect();
  const device = asm.estate.devices.find((row) => row.firmwareDeviceInventories?.length);
  const date = '2024-05-06T07:08:09.000+0000';
  device.firmwareDeviceInventories[0].lastUpdateTime = date;
  const report = await get(`/ManagedDevice/${device.refId}/firmware/compliancereport`);
  expect(report.firmwareComplianceReportComponents[0].currentVersion).toMatchObject({
    firmwareLastUpdate: date,
    firmwareLastUpdateTime: date,
  });
});
