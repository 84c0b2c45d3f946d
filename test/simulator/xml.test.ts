import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rowOf } from '../../src/simulator/rows.js';
import { find, start } from './client.js';

test('writes nulls, lists, maps and awkward text', async () => {
  const template = {
    id: 't',
    category: null,
    attachments: ['a\r\n', '<&>'],
    components: [{ relatedComponents: { c1: 'Server' } }],
  };
  const { api } = await start({ estate: { templates: [template] } });
  expect(await api.xml('/ServiceTemplate/t')).toContain(
    '<category xsi:nil="true"/><attachments>a&#13;\n</attachments><attachments>&lt;&amp;&gt;</attachments>' +
      '<components><relatedComponents><entry><key>c1</key><value>Server</value></entry></relatedComponents></components>',
  );
});

test('stores what it wrote as XML unchanged when that is sent back', {
  tags: 'heavy',
}, async () => {
  const { estate, api } = await start();
  for (const [path, rows, idProperty] of [
    ['ServiceTemplate', estate.templates, 'id'],
    ['Deployment', estate.deployments, 'id'],
    ['Chassis', estate.chassis, 'refId'],
    ['DeviceGroup', estate.deviceGroups, 'groupSeqId'],
    ['FirmwareRepository', estate.firmwareRepositories, 'id'],
    ['Network', estate.networks, 'id'],
    ['User', estate.users, 'userSeqId'],
  ] as const) {
    for (const row of [...rows]) {
      Object.assign(row, { unknownCount: 7, unknownList: ['0012345'], unknownEmpty: [] });
      const target = `/${path}/${row[idProperty]}`;
      expect(await api.status('PUT', target, await api.xml(target))).toBeLessThan(300);
      const { updatedDate, updatedBy, ...unstamped } = row;
      const stored = await api.row(target);
      expect({ ...stored, updatedDate, updatedBy }).toEqual({
        ...unstamped,
        updatedDate,
        updatedBy,
      });
    }
  }
});

test('carries any text through XML', { tags: 'heavy' }, async () => {
  const { estate, api } = await start();
  const text = fc.string({
    unit: fc.oneof(fc.constantFrom(...'\r\n\t <&>]"'), fc.string({ unit: 'binary' })),
  });
  await fc.assert(
    fc.asyncProperty(text, async (note) => {
      estate.settings.dhcp = { note };
      const xml = await api.xml('/DHCP');
      estate.settings.dhcp = {};
      await api.call('PUT', '/DHCP', { body: xml });
      expect(estate.settings.dhcp).toEqual({ note });
    }),
  );
});

test('types a new object as JSON would', async () => {
  const { api } = await start();
  const created = await api.write(
    'POST',
    '/Network',
    `<Network>
      <name>1234E12</name><type>PXE</type><vlanId>7</vlanId><static>true</static>
      <staticNetworkConfiguration>
        <ipRange><startingIp>192.0.2.1</startingIp><endingIp>192.0.2.9</endingIp></ipRange>
      </staticNetworkConfiguration>
    </Network>`,
  );
  expect(created).toMatchObject({
    name: '1234E12',
    vlanId: 7,
    static: true,
    staticNetworkConfiguration: { ipRange: [{ endingIp: '192.0.2.9' }] },
  });
  expect(await api.status('POST', '/Network', '<Network><name>cut')).toBe(400);
});

test('takes credentials as XML only, in an element named for their kind', async () => {
  const { estate, api } = await start();
  const fields = '<label>New</label><username>u</username><password>p</password>';
  const body = `<asmCredential><iomCredential>${fields}</iomCredential></asmCredential>`;
  const { id } = rowOf((await api.write('POST', '/Credential', body)).credential);
  expect(await api.xml(`/Credential/${id}`)).toContain(`<iomCredential>${fields}`);
  expect(await api.row('/Credential?type=iom&limit=1')).toMatchObject({
    credentialList: [{ credential: { label: 'Switches' } }],
    totalRecords: 2,
  });
  expect(await api.status('POST', '/Credential', body)).toBe(409);
  expect(await api.status('PUT', `/Credential/${id}`, find(estate.credentials))).toBe(415);
  expect(await api.status('PUT', `/Credential/${id}`, body.replace('New', 'Newer'))).toBe(200);
  expect(await api.status('DELETE', `/Credential/${id}`)).toBe(204);
});

test('can force a format and compress', async () => {
  const { api, simulator } = await start();
  Object.assign(simulator.behaviour, { forceFormat: 'xml', gzip: true });
  const response = await api.call('GET', '/NTP');
  expect(response.headers.get('content-encoding')).toBe('gzip');
  expect(await response.text()).toContain('<preferredNTPServer>');
});
