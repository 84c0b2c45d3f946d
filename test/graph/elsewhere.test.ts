import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { startGated } from '../support/gate.js';
import { APPLIANCES, on, PRODUCTS, reads, refIds, start } from '../support/gateway.js';
import { eventually, gauges, RESTING } from '../support/mirror.js';

const size = { devices: 31 };
const having = (condition) => `devices(filter: { firmware: ${condition} }) { nodes { refId } }`;
const OLD_BIOS = '{ some: { componentType: { eq: "BIOS" }, version: { lt: "2.10" } } }';
const BEHIND = '{ some: { compliance: { eq: NONCOMPLIANT } } }';
const COMPARED =
  '{ devices { nodes { refId firmware { name version componentId compliance targetVersion } } } }';

const installed = (device) => device.firmwareDeviceInventories ?? [];
const behind = (asm) => asm.estate.devices.filter((row) => row.compliance === 'NONCOMPLIANT');
const reportCalls = (asm) => reads(asm).filter((path) => /compliance/.test(path));

describe.each(APPLIANCES)('firmware of devices on %s in %s', (product, asmFormat) => {
  const begin = () => on(product).start({ size }, { asmFormat });

  test('is filtered by its compliance, under every quantifier and through a link', async () => {
    const { asm, data } = await begin();
    const found = await data(`{ some: ${having(BEHIND)}
      none: ${having('{ none: { not: { compliance: { eq: NONCOMPLIANT } } }, some: {} }')}
      every: ${having('{ every: { or: [{ rawCompliance: { eq: "COMPLIANT" } }] } }')}
      servers(filter: { device: { firmware: ${BEHIND} } }) { totalCount } }`);
    const ids = refIds(behind(asm));
    expect(ids.length).toBeGreaterThan(2);
    expect(refIds(found.some.nodes)).toEqual(ids);
    expect(refIds(found.none.nodes)).toEqual(ids);
    expect(found.every.nodes).toHaveLength(size.devices - ids.length);
    expect(found.servers.totalCount).toBe(
      asm.estate.servers.filter(({ refId }) => ids.includes(refId)).length,
    );
  });

  test('has the same old BIOS as servers, and a target for it', async () => {
    const { data } = await begin();
    const { devices, servers } = await data(`{ devices(filter: { firmware: ${OLD_BIOS} }) {
        nodes { refId firmware(filter: { targetVersion: { eq: "2.10" } }) { name componentId } } }
      servers(filter: { firmware: ${OLD_BIOS} }) { nodes { refId } } }`);
    expect(servers.nodes.length).toBeGreaterThan(0);
    expect(refIds(devices.nodes).sort()).toEqual(refIds(servers.nodes).sort());
    for (const { firmware } of devices.nodes)
      expect(firmware).toEqual([{ name: 'BIOS', componentId: '9001' }]);
  });

  test('is exported, a row for each', async () => {
    const { asm, post } = await begin();
    const query = '{ devices { nodes { refId firmware { name version compliance } } } }';
    const [, ...rows] = parse(await (await post('/export', { query, rows: 'firmware' })).text());
    expect(rows).toEqual(
      asm.estate.devices.flatMap((device) =>
        installed(device).map((part) => [device.refId, part.name, part.version, device.compliance]),
      ),
    );
  });
});

test.each(PRODUCTS)('on %s, reports are read only where they are needed', async (product) => {
  const { asm, data } = await on(product).start({ size });
  await data('{ devices { nodes { name } } }');
  expect(reads(asm)).toHaveLength(1);
  await data(`{ ${having(OLD_BIOS)} all: devices { nodes { firmware { name } } } }`);
  const withoutServer = size.devices - asm.estate.servers.length;
  expect(reportCalls(asm)).toHaveLength(product === 'asm' ? 0 : withoutServer);
  asm.resetCalls();
  await data(COMPARED);
  expect(reportCalls(asm)).toHaveLength(product === 'asm' ? 1 : size.devices);
  expect(reads(asm).length - reportCalls(asm).length).toBeLessThan(4);
});

test.each(PRODUCTS)('on %s, the mirror gives the live answer, and follows it', async (product) => {
  const preload = { mirrorPreload: ['DEVICE', 'SERVER', 'COMPLIANCE_REPORT'] };
  const rig = await on(product).start({ size }, { ...RESTING, ...preload });
  await eventually(async () =>
    expect(Object.values(await gauges(rig, 'mirror_rows')).filter(Boolean)).toHaveLength(3),
  );
  const live = await rig.query(COMPARED, {}, { headers: { 'cache-control': 'no-cache' } });
  rig.asm.resetCalls();
  expect([await rig.data(COMPARED), await rig.data(COMPARED)]).toEqual([live.data, live.data]);
  expect(reads(rig.asm)).toEqual([]);
});

test.each(PRODUCTS)('on %s, a report that fails is an error, and not none', async (product) => {
  const { asm, query } = await on(product).start({ size }, { asmRetries: 0 });
  const [{ refId }] = behind(asm);
  const path = `/ManagedDevice/${product === 'asm' ? 'withcompliance' : `${refId}/firmware`}`;
  asm.injectFault({ kind: 'status', status: 500, path });
  expect(await query(`{ ${having(BEHIND)} }`)).toMatchObject({
    data: { devices: null },
    codes: ['ASM_ERROR'],
  });
});

test('too many reports for one request fail by the limit, and so do packages', async () => {
  const { asm, query } = await on('powerflex').start({ size }, { maxAsmCalls: 15 });
  expect((await query(`{ ${having(BEHIND)} }`)).codes).toEqual(['LIMIT_EXCEEDED']);
  const { codes } = await query(
    `{ device(id: "${behind(asm)[0].refId}") { firmware { defaultRepositoryComponents { name } } } }`,
  );
  expect([...new Set(codes)]).toEqual(['ASM_UNSUPPORTED']);
});

test('a condition beside it, or an export in batches, stays within that limit', async () => {
  const { asm, data, post } = await on('powerflex').start({ size }, { maxAsmCalls: 20 });
  const { devices } = await data(
    `{ devices(filter: { firmware: ${BEHIND}, compliance: { eq: NONCOMPLIANT } }) { totalCount } }`,
  );
  expect(devices.totalCount).toBe(behind(asm).length);
  const query = '{ devices(first: 10) { nodes { firmware { compliance } } } }';
  const [, ...rows] = parse(await (await post('/export', { query, rows: 'firmware' })).text());
  expect(rows).toHaveLength(asm.estate.devices.flatMap(installed).length);
});

test("a report's software is not missed, its date is read as either is spelled, and its gaps are filled", async () => {
  const { asm, data, edit } = await startGated({ product: 'powerflex', size });
  const device = asm.estate.devices.find(
    (row) => row.deviceType === 'RackServer' && row.compliance === 'COMPLIANT',
  );
  const date = '2024-05-06T07:08:09.000Z';
  edit(new RegExp(`${device.refId}/firmware/compliancereport`), (body) => {
    const report = JSON.parse(body);
    const parts = report.firmwareComplianceReportComponents;
    parts[0].currentVersion.firmwareLastUpdateTime = date;
    parts[1].currentVersion.firmwareLastUpdate = date;
    parts.push({ name: 'SDC', compliant: false });
    return JSON.stringify(report);
  });
  const found = await data(`{ ${having(BEHIND)} device(id: "${device.refId}") { complianceCheckedAt
    complianceReport { complianceCheckedAt firmware { name componentId updatedAt } } } }`);
  expect(refIds(found.devices.nodes)).toContain(device.refId);
  expect(found.device.complianceReport).toEqual({
    complianceCheckedAt: new Date(device.complianceCheckDate).toISOString(),
    firmware: [
      { name: 'BIOS', componentId: '9001', updatedAt: date },
      { name: 'iDRAC', componentId: '9002', updatedAt: date },
      { name: 'SDC', componentId: null, updatedAt: null },
    ],
  });
});

test("on ASM 8 a device has its server's host name and processor, in filters, orders and counts", async () => {
  const { asm, data } = await start({ size });
  const names = asm.estate.servers.map(({ hostName }) => hostName).sort();
  const found = await data(`{
    one: devices(filter: { hostName: { eq: "${names[1]}" } }) { nodes { hostName } }
    first: devices(orderBy: { field: HOST_NAME }, first: 1) { nodes { hostName } }
    devices(filter: { kind: { eq: SERVER } }) { counts(by: [CPU_TYPE]) { cpuType } } }`);
  expect(found.one.nodes).toEqual([{ hostName: names[1] }]);
  expect(found.first.nodes).toEqual([{ hostName: names[0] }]);
  expect(new Set(found.devices.counts.map(({ cpuType }) => cpuType))).toEqual(
    new Set(asm.estate.servers.map(({ processorList }) => processorList[0].model)),
  );
});

test("on ASM 8 a member has its device's model and state, and a template its counts", async () => {
  const { data } = await start();
  const { deployments, templates } = await data(`{
    deployments { nodes { members(filter: { device: {} }) { model deviceState rawDeviceState device { model state rawState } } } }
    templates(filter: { serverCount: { gt: 0 } }) { counts(by: []) { sum { serverCount } }
      nodes { serverCount components(filter: { type: { eq: SERVER } }) { name } } } }`);
  const members = deployments.nodes.flatMap((row) => row.members);
  expect(members.length).toBeGreaterThan(0);
  for (const { model, deviceState: state, rawDeviceState: rawState, device } of members)
    expect({ model, state, rawState }).toEqual(device);
  const counts = templates.nodes.map(({ components }) => components.length);
  expect(templates.nodes.map(({ serverCount }) => serverCount)).toEqual(counts);
  expect(templates.counts[0].sum.serverCount).toBe(counts.reduce((a, b) => a + b));
});

test.each(PRODUCTS)('on %s a deployment has its log', async (product) => {
  const { asm, data } = await on(product).start();
  const { deployments } = await data(
    '{ deployments(filter: { log: { some: {} } }) { nodes { log { message } } } }',
  );
  const logs = asm.estate.deployments.flatMap(({ jobDetails }) =>
    jobDetails?.length ? [{ log: jobDetails.map(({ message }) => ({ message })) }] : [],
  );
  expect(logs.length).toBeGreaterThan(0);
  expect(deployments.nodes).toEqual(logs);
});

test('`mustExist` tells a deployment that never was from one that has gone', async () => {
  const { asm, subscribe } = await start();
  const follow = (id, more = ', mustExist: true') =>
    subscribe(`subscription { deploymentChanged(id: "${id}"${more}) { name } }`);
  const data = { deploymentChanged: null };
  expect(await (await follow('never')).rest()).toMatchObject([
    { data, errors: [{ extensions: { code: 'BAD_USER_INPUT' } }] },
  ]);
  const running = Object.assign(asm.estate.deployments[0], { status: 'in_progress' });
  const stream = await follow(running.id);
  await stream.next();
  asm.estate.deployments = asm.estate.deployments.filter((row) => row !== running);
  for (const events of [await stream.rest(), await (await follow('never', '')).rest()])
    expect(events.map((event) => [event.data, event.errors])).toEqual([[data, undefined]]);
});
