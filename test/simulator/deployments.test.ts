import { expect, test, vi } from 'vitest';
import { componentsOf, deviceIdsOf } from '../../src/simulator/estate/members.js';
import { rowOf } from '../../src/simulator/rows.js';
import { column, find, start } from './client.js';

async function deploy(templateName: string) {
  const context = await start();
  const { estate, api } = context;
  const serviceTemplate = find(estate.templates, (row) => row.templateName === templateName);
  const body = { deploymentName: 'New', serviceTemplate };
  const { id } = await api.write('POST', '/Deployment', body);
  return { ...context, body, id, target: `/Deployment/${id}` };
}

test('a deployment takes free servers and completes in four steps', async () => {
  const { simulator, estate, api, target, id } = await deploy('vSphere cluster');
  const taken = estate.deployments.flatMap(deviceIdsOf);
  const seen = [await api.row(target)];
  for (let step = 0; step < 4; step++) {
    simulator.advanceJobs();
    seen.push(await api.row(target));
  }
  expect(column(seen, 'status').join()).toBe(
    'pending,in_progress,in_progress,in_progress,complete',
  );
  expect(new Set(column(seen, 'updatedDate')).size).toBe(5);
  const server = find(seen[4]?.deploymentDevice, ({ refType }) => refType === 'SERVER');
  expect(taken).not.toContain(server.refId);
  expect(column(await api.rows(`/Deployment/device/${server.refId}`), 'id')).toEqual([id]);
  const wiring = await api.row(`/Deployment/serverNetworking/${id}/${server.refId}`);
  expect(wiring.serial_number).toBe(server.serviceTag);
});

test('refuses a taken name, a draft and an abridged template', async () => {
  const { estate, api, body } = await deploy('ESXi host');
  const post = (serviceTemplate: unknown) =>
    api.status('POST', '/Deployment', { deploymentName: 'Other', serviceTemplate });
  expect(await api.status('POST', '/Deployment', body)).toBe(409);
  expect(await post(find(estate.templates, ({ draft }) => draft))).toBe(400);
  expect(await post(find(await api.rows('/ServiceTemplate')))).toBe(400);
});

test('fails for want of servers, and a retry succeeds once there are some', async () => {
  const { simulator, estate, api, target } = await deploy('ESXi host');
  const devices = estate.devices.splice(0);
  simulator.advanceJobs(4);
  expect((await api.row(target)).status).toBe('error');
  estate.devices.push(...devices);
  await api.write('PUT', target, { ...(await api.row(target)), retry: true });
  simulator.advanceJobs(4);
  expect(await api.row(target)).toMatchObject({ status: 'complete', retry: false });
});

test('scales up, migrates, and tears down in part and then in whole', async () => {
  const { simulator, api, target, id } = await deploy('ESXi host');
  const change = async (flags: object, edit: (components: object[]) => object[]) => {
    simulator.advanceJobs(4);
    const row = await api.row(target);
    rowOf(row.serviceTemplate).components = edit(componentsOf(row));
    await api.write('PUT', target, { ...row, ...flags });
    simulator.advanceJobs(4);
  };
  const members = async (property: string) =>
    column((await api.row(target)).deploymentDevice, property);

  await change({ retry: true }, (all) => [...all, { ...all[0], id: 'added', asmGUID: null }]);
  const [first, second] = await members('refId');
  await api.write('PUT', `/Deployment/migrateServer/${id}/added`);
  simulator.advanceJobs(4);
  expect(await members('refId')).toContain(first);
  expect(await members('refId')).not.toContain(second);

  await change({ teardown: true }, (all) =>
    all.map((c, index) => ({ ...c, teardown: index === 0 })),
  );
  expect(await members('componentId')).toEqual(['added']);
  await change({ teardown: true }, (all) => all.map((c) => ({ ...c, teardown: true })));
  expect(await api.status('GET', target)).toBe(404);
});

test('jobs run by the clock, but generated deployments stay still', async () => {
  const { simulator, estate, api, target } = await deploy('ESXi host');
  const before = structuredClone(estate.deployments.slice(0, -1));
  simulator.behaviour.jobStepMs = 5;
  await vi.waitFor(async () => expect((await api.row(target)).status).toBe('complete'), 10_000);
  expect(estate.deployments.slice(0, -1)).toEqual(before);
});

test('finds servers for a template, and defines a brownfield service', async () => {
  const { api, body, id } = await deploy('vSphere cluster');
  const fit = await api.write('POST', '/Deployment/filter/3', body.serviceTemplate);
  expect(new Set(column(fit.selectedServers, 'refId')).size).toBe(6);
  const service = await api.write('POST', '/Deployment/defineService', {});
  const diff = (of: unknown) => api.status('POST', `/Deployment/defineServiceDiff?serviceId=${of}`);
  expect([await diff(service.id), await diff(id)]).toEqual([201, 400]);
});
