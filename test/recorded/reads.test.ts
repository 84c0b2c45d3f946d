import { describe, expect, test } from 'vitest';
import { gatewayTo, simulate } from '../support/gateway.js';
import {
  DEPLOYMENT_SAMPLES,
  hasReference,
  MORE,
  parametersIn,
  sample,
  sampleDeployment,
  sampleNames,
  sampleText,
} from '../support/samples.js';
import { everyField, isEntity, ROOMY, schema } from '../support/selections.js';
import { json, stubbed, stubbedPowerFlex, xml } from '../support/stub.js';

const LISTS = [
  'ManagedDevice',
  'Chassis',
  'Server',
  'ServiceTemplate',
  'Deployment',
  'Network',
  'DeviceGroup',
  'Credential',
  'FirmwareRepository',
  'User',
  'DiscoveryRequest',
];
const EMPTY = Object.fromEntries(LISTS.map((name) => [`/${name}`, json([])]));
/** No recording answers the calls behind these. */
const skip = ['complianceReport', 'complianceReports', 'sensorLog', 'matchingServers'];

const RESOURCES = {
  Device: { list: 'devices', path: '/ManagedDevice', id: 'refId', estate: 'devices' },
  Server: { list: 'servers', path: '/Server', id: 'refId', estate: 'servers' },
  Chassis: { list: 'chassisList', path: '/Chassis', id: 'refId', estate: 'chassis' },
  Network: { list: 'networks', path: '/Network', id: 'id', estate: 'networks' },
  Deployment: { list: 'deployments', path: '/Deployment', id: 'id', estate: 'deployments' },
  Template: { list: 'templates', path: '/ServiceTemplate', id: 'id', estate: 'templates' },
  DeviceGroup: {
    list: 'deviceGroups',
    path: '/DeviceGroup',
    id: 'groupSeqId',
    estate: 'deviceGroups',
  },
  FirmwareRepository: {
    list: 'firmwareRepositories',
    path: '/FirmwareRepository',
    id: 'id',
    estate: 'firmwareRepositories',
  },
};

const FILES = [
  ...['list', 'iom', 'fc-switch'].map((name) => [`asm-8/managed-device-${name}.json`, 'Device']),
  ...['blade', 'rack', 'blade-2014'].map((name) => [`asm-8/server-${name}.json`, 'Server']),
  ...DEPLOYMENT_SAMPLES.map((name) => [name, 'Deployment']),
  ...['service-template', 'template-list', 'template-summary'].map((name) => [
    `powerflex-4/${name}.json`,
    'Template',
  ]),
  ['asm-8/chassis-ioms-fragment.json', 'Chassis'],
  ['asm-8/network-list.json', 'Network'],
  ['powerflex-4/managed-device.json', 'Device'],
  ['powerflex-4/device-group.json', 'DeviceGroup'],
  ['powerflex-4/device-group-list.json', 'DeviceGroup'],
  ['powerflex-4/firmware-repository.json', 'FirmwareRepository'],
  ...[
    ['deployment-list-5.0', 'Deployment'],
    ['deployment-error-4.5', 'Deployment'],
    ['managed-device-list-5.0', 'Device'],
    ['service-template-list-4.5', 'Template'],
    ['firmware-repository-list-4.5', 'FirmwareRepository'],
  ].map(([name, type]) => [`${MORE}gpl-3.0/${name}.json`, type]),
];
const RELEASE = `${MORE}apache-2.0/corelcm-status-4.6.json`;

function rowsIn(file, { id }) {
  const value = sample(file);
  // The chassis is a fragment, with no id of its own.
  if (file.includes('fragment')) return [{ ...value, [id]: 'fragment' }];
  return file.endsWith('-list.json') && !Array.isArray(value)
    ? Object.values(value).find(Array.isArray)
    : [value].flat();
}

const instant = (wire) =>
  new Date(typeof wire === 'number' ? wire : wire.replace(' UTC', 'Z')).toISOString();

/** Compares each field that the schema says comes from a property with that property, at any depth. */
function compare(typeName, answer, wire, tally) {
  for (const field of Object.values(schema.getType(typeName).getFields())) {
    const property = /ASM: `(\w+)`\.$/.exec(field.description)?.[1] ?? field.name;
    const [got, given, type] = [
      answer[field.name],
      wire[property],
      String(field.type).replaceAll('!', ''),
    ];
    if (
      got === undefined ||
      given === undefined ||
      given === null ||
      given === '' ||
      given === 'N/A'
    )
      continue;
    if (answer.secret && ['value', 'options'].includes(field.name)) continue;
    const label = `${typeName}.${field.name}`;
    const expected = {
      String: String,
      Int: Number,
      Float: Number,
      Boolean: (value) => String(value) === 'true',
      DateTime: instant,
    }[type];
    if (expected && typeof given !== 'object') {
      expect(got, label).toBe(expected(given));
      tally.push(label);
    } else if (
      Array.isArray(given) &&
      Array.isArray(got) &&
      given.length > 0 &&
      field.name !== 'dependencies'
    ) {
      const inner = schema.getType(type.slice(1, -1));
      expect(got, label).toHaveLength(given.length);
      if (inner.getFields && !isEntity(inner))
        for (const [index, item] of got.entries()) compare(inner.name, item, given[index], tally);
    }
  }
}

describe.skipIf(!hasReference)('recorded payloads', () => {
  test('all files are served here', () => {
    expect(
      sampleNames()
        .filter((name) => !name.startsWith('manual/'))
        .sort(),
    ).toEqual([...FILES.map(([name]) => name), RELEASE].sort());
  });

  test.each(FILES)(
    '%s comes through whole, without its secrets',
    { tags: 'heavy' },
    async (file, type) => {
      const resource = RESOURCES[type];
      const rows = rowsIn(file, resource);
      const items = Object.fromEntries(
        rows.flatMap((row) => [
          [`${resource.path}/${row[resource.id]}`, json(row)],
          // No report or log is recorded, so these add nothing.
          [`/ManagedDevice/withcompliance/${row[resource.id]}`, json(row)],
          [`/Deployment/asmdeployerogs/${row[resource.id]}`, json([])],
        ]),
      );
      items['/ManagedDevice/withcompliance'] = json(rows);
      const list = file.endsWith('-list.json') ? { body: sampleText(file) } : json(rows);
      const networks = json(type === 'Template' ? (rows[0].networks ?? []) : []);
      const { data } = await (file.includes('powerflex') ? stubbedPowerFlex : stubbed)(
        { ...EMPTY, '/Network': networks, ...items, [resource.path]: list },
        ROOMY,
      );
      const selection = everyField(type, { skip });
      const { nodes } = (await data(`{ rows: ${resource.list} { nodes { ${selection} } } }`)).rows;
      expect(nodes.map((node) => node.refId)).toEqual(rows.map((row) => String(row[resource.id])));
      expect(JSON.stringify(nodes)).not.toContain('REDACTED-');
      const tally = [];
      for (const [index, node] of nodes.entries())
        compare(
          type,
          node,
          { ...rows[index], components: (rows[index].serviceTemplate ?? rows[index]).components },
          tally,
        );
      expect(tally.length).toBeGreaterThan(2);
      if (file.includes('powerflex'))
        expect(JSON.stringify(nodes).match(/"\w+":"OTHER".{40}/g)).toBeNull();
      const one = type[0].toLowerCase() + type.slice(1);
      expect((await data(`{ row: ${one}(id: "${nodes[0].id}") { ${selection} } }`)).row).toEqual(
        nodes[0],
      );
    },
  );

  test.each(FILES)(
    '%s reads the same once the simulator has written it as XML',
    { tags: 'heavy' },
    async (file, type) => {
      const resource = RESOURCES[type];
      const asm = await simulate({
        size: { devices: 0 },
        estate: { [resource.estate]: rowsIn(file, resource) },
      });
      const document = `{ ${resource.list} { nodes { ${everyField(type, { skip: [...skip, 'defaultTemplate', 'wiring'] })} } } }`;
      const [fromJson, fromXml] = [
        await gatewayTo(asm, ROOMY),
        await gatewayTo(asm, { ...ROOMY, asmFormat: 'xml' }),
      ];
      expect(await fromXml.data(document)).toEqual(await fromJson.data(document));
    },
  );

  test.each(DEPLOYMENT_SAMPLES)(
    '%s keeps its members, devices, maps and secrets apart',
    async (file) => {
      const wire = sampleDeployment(file);
      const { components } = wire.serviceTemplate;
      const ids = [
        ...new Set(
          [
            ...(wire.deploymentDevice ?? []).map((row) => row.refId),
            ...components.map((row) => row.asmGUID),
          ].filter(Boolean),
        ),
      ];
      const { data } = await stubbed({
        [`/Deployment/${wire.id}`]: json(wire),
        '/ManagedDevice': json(ids.map((refId) => ({ refId }))),
        ...Object.fromEntries(ids.map((refId) => [`/ManagedDevice/${refId}`, json({ refId })])),
      });
      const { deployment } = await data(`{ deployment(id: "${wire.id}") {
      status devices { refId } members { device { refId } }
      components { relatedComponents { componentId } associatedComponents { componentId } resources { parameters { secret value } } }
    } }`);
      const keys = (map) =>
        (map?.entry ? map.entry.map(({ key }) => key) : Object.keys(map ?? {})).map(
          (componentId) => ({ componentId }),
        );
      expect(deployment.status).toBe(wire.status?.toUpperCase() ?? null);
      expect(deployment.devices).toEqual(ids.map((refId) => ({ refId })));
      expect(deployment.members).toEqual(
        (wire.deploymentDevice ?? []).map(({ refId }) => ({ device: refId ? { refId } : null })),
      );
      expect(deployment.components).toMatchObject(
        components.map((row) => ({
          relatedComponents: keys(row.relatedComponents),
          associatedComponents: keys(row.associatedComponents),
        })),
      );
      const answered = parametersIn(deployment).map(({ parameter }) => parameter);
      for (const [index, { parameter }] of parametersIn(wire.serviceTemplate).entries()) {
        if (parameter.type === 'PASSWORD' || parameter.id === 'product_key')
          expect(answered[index]).toEqual({ secret: true, value: null });
      }
    },
  );

  test("the recorded release, networks and source template are PowerFlex Manager's own", async () => {
    const [template] = sample(`${MORE}gpl-3.0/service-template-list-4.5.json`);
    const failed = sample(`${MORE}gpl-3.0/deployment-error-4.5.json`);
    const { data } = await stubbedPowerFlex({
      '/corelcm/status': { body: sampleText(RELEASE) },
      [`/ServiceTemplate/${template.id}`]: json(template),
      [`/Deployment/${failed.id}`]: json(failed),
    });
    expect(
      await data(`{
        appliance { version build }
        template(id: "${template.id}") { networks { name type vlanId } }
        deployment(id: "${failed.id}") { templateRefId } }`),
    ).toEqual({
      appliance: { version: '4.6.0.0', build: '1258' },
      template: { networks: [{ name: 'flex-data2', type: 'SCALEIO_DATA', vlanId: 105 }] },
      deployment: { templateRefId: null },
    });
  });

  test('a recorded server has the disks of all its controllers, in bytes', async () => {
    const wire = sample('asm-8/server-blade.json');
    const { data } = await stubbed({ [`/Server/${wire.refId}`]: json(wire) });
    const sizes = wire.controllers
      .flatMap((controller) => controller.physicalDisks ?? [])
      .map(({ size }) => ({ sizeBytes: size }));
    expect(sizes[0].sizeBytes).toBeGreaterThan(2 ** 32);
    expect(
      (await data(`{ server(id: "${wire.refId}") { disks { sizeBytes } } }`)).server.disks,
    ).toEqual(sizes);
  });

  test('a recorded device is in its group, though the count beside it reads 0', async () => {
    const wire = sample('asm-8/managed-device-list.json').find(
      (row) => row.deviceGroupList?.deviceGroup?.length,
    );
    const { data } = await stubbed({ [`/ManagedDevice/${wire.refId}`]: json(wire) });
    expect(wire.deviceGroupList.totalCount).toBe(0);
    expect(
      (await data(`{ device(id: "${wire.refId}") { groups { name } } }`)).device.groups,
    ).toEqual(wire.deviceGroupList.deviceGroup.map(({ groupName }) => ({ name: groupName })));
  });

  test.each(['xml', 'json'])("logs in with the manual's %s reply", async (format) => {
    const text = sampleText(`manual/authenticate-response.${format}`);
    const { data, received } = await stubbed(
      { ...EMPTY, 'POST /Authenticate': format === 'xml' ? xml(text) : { body: text } },
      { asmFormat: format },
    );
    await data('{ users { totalCount } }');
    expect(received[1].headers['x-dell-auth-key']).toBe(/apiKey\W+([\w-]+)/.exec(text)[1]);
    const names = (body) =>
      body.match(/(?<=[<"])(userName|domain|password|AuthenticateRequest)\b/g).sort();
    expect(names(received[0].body)).toEqual(
      names(sampleText(`manual/authenticate-request.${format}`)),
    );
  });
});
