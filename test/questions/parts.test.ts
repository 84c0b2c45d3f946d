import { expect, test } from 'vitest';
import { SECRET_MARKER } from '../../src/simulator/index.js';
import { FORMATS, refIds, start } from '../support/gateway.js';
import { hasReference, sample } from '../support/samples.js';
import { schema } from '../support/selections.js';
import { json, stubbed } from '../support/stub.js';

const SMALL = { size: { devices: 30 } };

test.skipIf(!hasReference)(
  'finds recorded servers by their parts, and shows only those parts',
  async () => {
    const servers = ['blade', 'rack'].map((name) => sample(`asm-8/server-${name}.json`));
    const { data } = await stubbed({ '/Server': json(servers) });
    const bios = servers.map(
      ({ firmwareList }) =>
        firmwareList.find(({ componentType }) => componentType === 'BIOS').version,
    );
    const older =
      await data(`{ servers(filter: { firmware: { some: { componentType: { eq: "BIOS" }, version: { lt: "2.10" } } } }) {
    nodes { coreCount diskBytes firmware(filter: { componentType: { eq: "BIOS" } }) { version } } } }`);
    const sum = (numbers) => numbers.reduce((total, number) => total + number, null);
    expect(older.servers.nodes).toEqual(
      servers.map((server, index) => ({
        coreCount: sum(server.processorList.map(({ cores }) => cores)),
        diskBytes: sum(
          server.controllers.flatMap(({ physicalDisks = [] }) =>
            physicalDisks.map(({ size }) => size),
          ),
        ),
        firmware: [{ version: bios[index] }],
      })),
    );
    const mac = servers[1].networkInterfaceList
      .flatMap(({ identityList }) => identityList)
      .find(({ currentIdentity }) => currentIdentity).currentIdentity;
    const byMac = await data(
      `{ servers(filter: { nics: { some: { identities: { some: { current: { ieq: "${mac.toLowerCase()}" } } } } } }) { nodes { refId } } }`,
    );
    expect(refIds(byMac.servers.nodes)).toEqual([servers[1].refId]);
  },
);

test.each(FORMATS)('a secret never matches, in %s', { tags: 'heavy' }, async (asmFormat) => {
  const { asm, data } = await start(SMALL, { asmFormat });
  expect(JSON.stringify(asm.estate.deployments)).toContain(SECRET_MARKER);
  const count = async (parameter) =>
    (
      await data(
        `{ deployments(filter: { components: { some: { resources: { some: { parameters: { some: ${parameter} } } } } } }) { totalCount } }`,
      )
    ).deployments.totalCount;
  expect(await count('{ type: { eq: PASSWORD }, hasValue: { eq: true } }')).toBeGreaterThan(0);
  expect(await count(`{ value: { contains: "${SECRET_MARKER}" } }`)).toBe(0);
  expect(await count('{ type: { eq: PASSWORD }, value: { gte: "" } }')).toBe(0);
  expect((await data(`{ search(text: "${SECRET_MARKER}") { value } }`)).search).toEqual([]);
});

test('conditions on parts count towards the limit', async () => {
  const { query } = await start(SMALL, { maxFilterConditions: 5 });
  const { errors } = await query(
    '{ servers { nodes { firmware(filter: { or: [{}, {}, {}, {}, {}] }) { name } } } }',
  );
  expect(errors[0].extensions.limit.name).toBe('GATEWAY_MAX_FILTER_CONDITIONS');
});

const inventory = (count) => {
  const devices = Array.from({ length: count }, (_, index) => ({ refId: `s${index}` }));
  const deployment = { id: 'd', serviceTemplate: { components: [{ asmGUID: 's1' }] } };
  return {
    '/ManagedDevice': json(devices),
    '/Deployment': json([deployment]),
    '/Deployment/device/s1': json([]),
  };
};

test.each([2, 4])('among %i devices, one that only a component names is in use', async (count) => {
  const { data } = await stubbed(inventory(count));
  const answer = await data(`{
    free: devices(filter: { deployments: { none: {} } }) { totalCount }
    used: devices(filter: { inUse: { eq: true } }) { nodes { refId inUse } }
    unused: devices(filter: { inUse: { eq: false } }) { totalCount }
    first: devices(first: 1, orderBy: { field: IN_USE, direction: DESC }) { nodes { refId } }
    all: devices { counts(by: [IN_USE]) { inUse count } }
  }`);
  expect(answer).toEqual({
    free: { totalCount: count - 1 },
    used: { nodes: [{ refId: 's1', inUse: true }] },
    unused: { totalCount: count - 1 },
    first: { nodes: [{ refId: 's1' }] },
    all: {
      counts: [
        { inUse: false, count: count - 1 },
        { inUse: true, count: 1 },
      ],
    },
  });
});

test('where the appliance says whether a device is in use, that stands, and takes no other call', async () => {
  const { data } = await stubbed({ '/ManagedDevice': json([{ refId: 's', inUse: true }]) });
  expect(
    (await data('{ devices(filter: { inUse: { eq: true } }) { nodes { inUse } } }')).devices.nodes,
  ).toEqual([{ inUse: true }]);
});

test('figures leave out what is missing, and one group of nothing has none', async () => {
  const rows = [
    { memoryInGB: 64 },
    { memoryInGB: 0 },
    {},
    { memoryInGB: 'lots' },
    { memoryInGB: 128 },
  ];
  const { data, query } = await stubbed({
    '/ManagedDevice': json(rows.map((row, index) => ({ ...row, refId: `${index}` }))),
  });
  const figures = 'counts(by: []) { count sum { memoryGb } min { memoryGb } avg { memoryGb } }';
  const group = (count, ...values) => ({
    counts: [
      {
        count,
        ...Object.fromEntries(
          ['sum', 'min', 'avg'].map((name, index) => [name, { memoryGb: values[index] }]),
        ),
      },
    ],
  });
  expect(
    await data(
      `{ all: devices { ${figures} } none: devices(filter: { name: { eq: "x" } }) { ${figures} } }`,
    ),
  ).toEqual({
    all: group(5, 192, 64, 96),
    none: group(0, null, null, null),
  });
  expect(
    (await query('{ devices { counts(by: []) { chassis { name } } } }')).errors[0].message,
  ).toContain('not grouped by chassis');
});

test('descriptions have the right article', () => {
  const texts = Object.values(schema.getTypeMap())
    .filter(({ name }) => !name.startsWith('__'))
    .flatMap((type) =>
      [type, ...Object.values(type.getFields?.() ?? {})].map(({ description }) => description),
    );
  expect(
    texts.filter((text) => /\b[Aa] [AEIO][a-z]|\b[Aa]n (?!Ntp)[B-DF-HJ-NP-Z][a-z]/.test(text)),
  ).toEqual([]);
});
