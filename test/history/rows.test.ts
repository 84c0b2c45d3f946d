import fc from 'fast-check';
import { LosslessNumber } from 'lossless-json';
import { describe, expect, test } from 'vitest';
import { readOrNull } from '../../src/asm/model/fields.js';
import { chassis } from '../../src/asm/resources/chassis.js';
import { complianceReports } from '../../src/asm/resources/compliance.js';
import { embeddedNetworks, networkIdsIn } from '../../src/asm/resources/component.js';
import { deployments, deviceIdsOf } from '../../src/asm/resources/deployment.js';
import { devices } from '../../src/asm/resources/device.js';
import { deviceGroups } from '../../src/asm/resources/device-group.js';
import { ENTITIES } from '../../src/asm/resources/index.js';
import { networks } from '../../src/asm/resources/network.js';
import { addressesHeldBy, networkAddress } from '../../src/asm/resources/network-address.js';
import { parameter } from '../../src/asm/resources/parameter.js';
import { servers } from '../../src/asm/resources/server.js';
import { templates } from '../../src/asm/resources/template.js';
import { users } from '../../src/asm/resources/user.js';
import { isSecretParameter } from '../../src/asm/secrets.js';
import { NeverStored, refuseMasked } from '../../src/asm/wire/stored.js';
import { asRows, copyOf, forEachRow, isRow } from '../../src/asm/wire/value.js';
import { parseXml } from '../../src/asm/wire/xml-read.js';
import { SECRET_MARKER } from '../../src/simulator/index.js';
import { xmlDocument } from '../../src/simulator/wire/xml-writer.js';
import { fieldsOf, fieldsOnPath } from '../../src/store/change-values.js';
import { changeOf } from '../../src/store/compare.js';
import { decodeRow, encodeRow, storedDifference } from '../../src/store/history/row-codec.js';
import { trim } from '../../src/store/trim.js';
import { FORMATS, PRODUCTS, simulate } from '../support/gateway.js';
import { hasReference, sample, sampleNames, sampleText } from '../support/samples.js';

const RESOURCES = [...ENTITIES, complianceReports];

/** All that fields and held links give. Filters, orders and search read nothing else. */
function shown(shape, row) {
  const entries = [...fieldsOf(shape)].map(([name, field]) => {
    try {
      const value = field.read(row);
      return [
        name,
        'shape' in field ? asRows(value).map((part) => shown(field.shape, part)) : value,
      ];
    } catch (error) {
      // The error tells the shape of the value, and a stored one has lost its secrets.
      return [name, { fails: error.message.replace(/ is .* where /s, ' … ') }];
    }
  });
  return { ...Object.fromEntries(entries), secret: shape === parameter && isSecretParameter(row) };
}

const answers = (resource, row) => ({
  fields: shown(resource, row),
  isFull: resource.abridged?.looksFull(row),
  joins: [deployments, templates].includes(resource) && [
    deviceIdsOf(row),
    addressesHeldBy(row).map((held) => shown(networkAddress, held)),
    embeddedNetworks(row).map((copy) => shown(networks, copy)),
    networkIdsIn(row).filter((id) => /^[\w-]+$/.test(id)),
  ],
});

const stored = (resource, row) =>
  decodeRow(resource, { body: encodeRow(resource, row).body, volatile: null });

function expectFaithful(resource, sent) {
  const row = trim(resource, sent);
  const [expected, { body, volatile }] = [answers(resource, row), encodeRow(resource, row)];
  const back = stored(resource, row);
  expect(answers(resource, back)).toEqual(expected);
  // An id is shown as it is, whatever it holds.
  if (!JSON.stringify(expected).includes(SECRET_MARKER))
    expect((body + volatile).match(new RegExp(`.{0,80}${SECRET_MARKER}`))?.[0]).toBeUndefined();
  expect([changeOf(resource, back, row), storedDifference(resource, back, row)]).toEqual([
    undefined,
    'none',
  ]);
}

const S = SECRET_MARKER;
const TEXTS = [
  `see ftp://me:${S}@files/a`,
  `password=${S} and more`,
  `token: Bearer ${S}`,
  `Cookie: a=${S}; b=${S}`,
  `<password>${S}</password>`,
  JSON.stringify({ note: 'a', apiKey: S, inner: JSON.stringify({ pwd: S }) }),
  JSON.stringify([{ id: 'admin_password', value: S }]),
  `-----BEGIN PRIVATE KEY-----\n${S}`,
  'a\0b \ud800',
  '',
  new LosslessNumber('12345678901234567890'),
  { '@type': 'text', '@password': S, '#text': `pwd=${S}` },
];
const UNKNOWN = [
  { adminPassword: S },
  { sshPrivateKey: { '#text': S }, hostkey: S },
  { more: { deep: [{ community: [S] }], session: S, license: { key: `${S}-1` } } },
  {
    pairs: [
      { name: 'password', value: S },
      { type: 'PASSWORD', value: S },
    ],
  },
  {
    map: {
      entry: [
        { key: 'rootpw', value: S },
        { key: 'hostkey', value: S },
      ],
    },
  },
  { map: { entry: { key: 'mirrorUrl', value: `https://files/a?x=${S}` } } },
  { mirrorUrl: `https://files/a?x=${S}`, link: { href: `https://a/?x=${S}` } },
  { byAddress: { [`ftp://me:${S}@files/`]: 1 } },
  { config: { any: S }, logDump: S, '@token': S },
  { embedded: JSON.stringify({ type: 'PASSWORD', value: S }) },
  JSON.parse(`{"odd": {"__proto__": {"password": "${S}"}, "constructor": 1e999}}`),
];

/** A copy with secrets and awkward values in random places. */
function spoiled(row, seed) {
  const copy = copyOf(row);
  const parts = [];
  // Terms are shown whatever their names, and stored more strictly if they are named like a URL or a key.
  const terms = new Set();
  forEachRow(copy, (part) => {
    forEachRow(part.associatedComponents, (term) => terms.add(term));
    parts.push(part);
  });
  const picks = fc.sample(fc.noBias(fc.tuple(fc.nat(), fc.nat(), fc.nat())), { seed, numRuns: 12 });
  for (const [step, [where, which, what]] of picks.entries()) {
    const part = step < 3 ? copy : parts[where % parts.length];
    const names = Object.keys(part).filter(
      (name) => typeof part[name] === 'string' && !/id$|^type$|^key$|^dependency/i.test(name),
    );
    if (step % 3 === 0 && !terms.has(part))
      Object.assign(part, copyOf(UNKNOWN[what % UNKNOWN.length]));
    else if (names.length > 0) part[names[which % names.length]] = TEXTS[what % TEXTS.length];
  }
  return copy;
}

const LISTS = {
  Device: 'devices',
  ComplianceReport: 'devices',
  Chassis: 'chassis',
  Discovery: 'discoveryRequests',
  FirmwareRepository: 'firmwareRepositories',
  OsRepository: 'osRepositories',
};

function rowsOf({ estate }, { name }) {
  const bundles = estate.firmwareRepositories.flatMap((row) => asRows(row.softwareBundles));
  if (name === 'FirmwareBundle') return bundles;
  if (name === 'FirmwareComponent') return bundles.flatMap((row) => asRows(row.softwareComponents));
  return estate[LISTS[name] ?? `${name[0].toLowerCase()}${name.slice(1)}s`];
}

const RUNS = Number(process.env.PROPERTY_RUNS ?? 3);

describe('a stored row answers as the original does, and has no secret', () => {
  test.each(PRODUCTS.flatMap((product) => FORMATS.map((format) => [product, format])))(
    'on %s in %s',
    { tags: 'heavy' },
    async (product, format) => {
      const asm = await simulate({ product, size: { devices: 30 } });
      for (const [index, resource] of RESOURCES.entries()) {
        const rows = rowsOf(asm, resource);
        if (product === 'asm') expect(rows.length, resource.name).toBeGreaterThan(0);
        for (const [position, row] of rows.slice(0, 3).entries()) {
          const sent = format === 'xml' ? parseXml(xmlDocument('Row', row)).value : row;
          expectFaithful(resource, sent);
          for (let run = 0; run < RUNS; run += 1)
            expectFaithful(resource, spoiled(sent, run * 100 + index * 3 + position));
        }
      }
    },
  );

  test.skipIf(!hasReference)('for recorded payloads', { tags: 'heavy' }, () => {
    const kinds = {
      'managed-device': devices,
      'server-': servers,
      deployment: deployments,
      template: templates,
      'device-group': deviceGroups,
      'network-list': networks,
      chassis,
    };
    let count = 0;
    for (const name of sampleNames()) {
      const [, resource] = Object.entries(kinds).find(([word]) => name.includes(word)) ?? [];
      const value = name.endsWith('.xml') ? parseXml(sampleText(name)).value : sample(name);
      for (const each of resource ? [resource] : ENTITIES)
        for (const row of asRows(value).slice(0, 2)) {
          if (!readOrNull(each.fields.refId, row)) continue;
          expectFaithful(each, row);
          if (resource) expectFaithful(each, spoiled(row, count++));
        }
    }
    expect(count).toBeGreaterThan(20);
  });
});

const templateWith = (...parameters) => ({
  id: 't',
  components: [{ id: 'c', resources: [{ id: 'r', parameters }] }],
});

test('what is stored does not depend on a secret, but says whether it is set', () => {
  const withSecret = (value) =>
    templateWith(
      { id: 'p', type: 'PASSWORD', value, defaultValue: value, possibleValues: [value] },
      { id: 'license', type: 'STRING', value: value && `${value}-1234-ABCD` },
    );
  const [a, b, none] = ['first', 'second', ''].map(withSecret);
  expect(encodeRow(templates, a).body).toBe(encodeRow(templates, b).body);
  expectFaithful(templates, a);
  expect(changeOf(templates, a, b)).toMatchObject({
    fields: ['components'],
    values: [],
    isRecorded: false,
  });
  expect(changeOf(templates, none, a).values).toContainEqual({
    path: 'components[c].resources[r].parameters[p].hasValue',
    before: false,
    after: true,
  });
});

test('a pair in XML attributes loses its secret', () => {
  const { value } = parseXml(
    `<a><refId>s</refId><b name="password">${S}</b><b key="pwd" value="${S}"/></a>`,
  );
  expect(encodeRow(devices, value).body).not.toContain(S);
});

test('neither a stored row nor a copy of a part that lost a secret can be sent', () => {
  const template = templateWith({ id: 'p', type: 'PASSWORD', value: 'a' });
  expect(() => refuseMasked(template)).not.toThrow();
  for (const body of [
    { inner: stored(networks, { id: 'n' }) },
    copyOf(stored(templates, template)).components,
  ])
    expect(() => refuseMasked(body)).toThrow('masked row');
});

const valuesOf = (resource, before, after) =>
  changeOf(resource, before, after).values.map((value) => [value.path, value.before, value.after]);
const firmware = (...parts) => ({
  refId: 's',
  firmwareList: parts.map(([fqdd, version, name]) => ({ fqdd, version, name })),
});

describe('the values of a change', () => {
  test('are as fields give them, with the volatile ones last', () => {
    const before = { refId: 'd', displayName: 'a', health: 'green', inventoryDate: 1450000000000 };
    const after = {
      ...before,
      health: 'red',
      inventoryDate: '2016-01-01T01:00:00+0100',
      osIpAddress: '192.0.2.1',
    };
    expect(valuesOf(devices, before, after)).toEqual([
      ['health', 'GREEN', 'RED'],
      ['rawHealth', 'green', 'red'],
      ['osIpAddress', null, '192.0.2.1'],
      ['inventoriedAt', '2015-12-13T09:46:40.000Z', '2016-01-01T00:00:00.000Z'],
    ]);
    expect(changeOf(devices, before, undefined)).toMatchObject({
      kind: 'REMOVED',
      name: 'a',
      fields: [],
      isRecorded: true,
    });
    expect(valuesOf(devices, before, undefined)).toEqual([
      ['name', 'a', null],
      ['health', 'GREEN', null],
    ]);
  });

  test('match parts by key, also where keys repeat or are missing', () => {
    const between = (before, after) => valuesOf(servers, firmware(...before), firmware(...after));
    expect(
      between(
        [
          ['a.1', '1'],
          ['b', '1'],
        ],
        [
          ['c]', '3'],
          ['a.1', '2'],
        ],
      ),
    ).toEqual([
      ['firmware[a.1].version', '1', '2'],
      ['firmware[b]', true, false],
      ['firmware[b].version', '1', null],
      ['firmware[c\\]]', false, true],
      ['firmware[c\\]].version', null, '3'],
    ]);
    expect(
      between(
        [
          ['a', '1', 'x'],
          ['a', '1', 'y'],
          ['a', '5'],
        ],
        [
          ['a', '5'],
          ['a', '2', 'y'],
          ['a', '3', 'x'],
        ],
      ),
    ).toEqual([
      ['firmware[a].version', '1', '3'],
      ['firmware[a].version', '1', '2'],
    ]);
    expect(
      between(
        [
          [null, '1'],
          [null, '1'],
        ],
        [[null, '1']],
      ),
    ).toEqual([
      ['firmware[]', true, false],
      ['firmware[].version', '1', null],
    ]);
    expect(fieldsOnPath(servers, 'firmware[c\\].d].version').map(({ name }) => name)).toEqual([
      'firmware',
      'fqdd',
      'name',
      'version',
    ]);
  });

  test('reach into held links and `extra`', () => {
    const inGroup = (groupSeqId) => ({
      refId: 'd',
      deviceGroupList: { deviceGroup: { groupSeqId } },
    });
    expect(valuesOf(devices, inGroup(1), inGroup(2))).toEqual([
      ['groups[1]', true, false],
      ['groups[2]', false, true],
    ]);
    const withMember = (status) => ({ id: 'd', deploymentDevice: [{ componentId: 'c', status }] });
    expect(valuesOf(deployments, withMember('pending'), withMember('error'))[0]).toEqual([
      'members[c].status',
      'PENDING',
      'ERROR',
    ]);
    expect(
      valuesOf(users, { userSeqId: 1, a: { 'b.c': 1 } }, { userSeqId: 1, a: { 'b.c': 2, pwd: S } }),
    ).toEqual([['extra.a[b.c]', '1', '2']]);
  });

  test('say what they leave out', () => {
    const described = (description) => ({ id: 'n', description });
    expect(valuesOf(networks, described('a'), described('a'.repeat(5000)))).toEqual([
      ['description', 'a', { omittedCharacters: 5002 }],
    ]);
    const many = (version) =>
      firmware(...Array.from({ length: 130 }, (_, index) => [`f${index}`, version]));
    expect(valuesOf(servers, many('1'), many('2')).slice(99)).toEqual([
      ['firmware[f99].version', '1', '2'],
      ['*', null, { omittedValues: 30 }],
    ]);
  });
});

describe('volatile values', () => {
  const day = (number) => Date.UTC(2020, 0, number);
  const server = (inventoryTime, ...modules) => ({
    refId: 's',
    inventoryTime,
    discoveryTime: day(1),
    memoryList: modules.map(([fqdd, lastSystemInventoryTime]) => ({
      fqdd,
      lastSystemInventoryTime,
    })),
  });
  const first = server(day(1), ['a', day(1)], ['b', day(2)], ['c', undefined]);
  const last = server(day(9), ['c', day(8)], ['b', day(2)], ['a', day(9)]);
  const version = (resource, before, after) => ({
    body: encodeRow(resource, before).body,
    volatile: {
      values: encodeRow(resource, after).volatile,
      firstChangedAt: 10,
      lastChangedAt: 20,
    },
  });

  test('make no record and no version, wherever they stand', () => {
    const group = (inventoryDate) => ({
      groupSeqId: 1,
      managedDeviceList: { managedDevices: [{ refId: 'd', inventoryDate }] },
    });
    for (const [resource, before, after] of [
      [servers, first, last],
      [chassis, { refId: 'c', lastUpdateTime: day(1) }, { refId: 'c', lastUpdateTime: day(2) }],
      [
        chassis,
        { refId: 'c', a: [{ inventoryDate: 1 }, { b: 1 }] },
        { refId: 'c', a: [{ b: 1 }, { inventoryDate: 2 }] },
      ],
      [deviceGroups, group(day(1)), group(day(2))],
    ]) {
      expect(changeOf(resource, before, after)?.isRecorded ?? false).toBe(false);
      expect(storedDifference(resource, before, after)).toBe('volatile');
      expect(
        storedDifference(resource, decodeRow(resource, version(resource, before, after)), after),
      ).toBe('none');
    }
    const flashed = (lastUpdateTime) => ({
      refId: 's',
      firmwareList: [{ fqdd: 'a', lastUpdateTime }],
    });
    expect(changeOf(servers, flashed(day(1)), flashed(day(2))).isRecorded).toBe(true);
    expect(storedDifference(servers, flashed(day(1)), flashed(day(2)))).toBe('version');
  });

  test('are exact before the first change and from the last, and fail in between', () => {
    const at = (time) => decodeRow(servers, version(servers, first, last), time);
    const dates = (row) => row.memoryList.map((part) => part.lastSystemInventoryTime);
    expect(dates(at(9))).toEqual([day(1), day(2), undefined]);
    expect(dates(at(20))).toEqual([day(9), day(2), day(8)]);
    expect(() => readOrNull(servers.fields.inventoriedAt, at(10))).toThrow(NeverStored);
    expect(servers.fields.discoveredAt.read(at(19))).toBe(day(1));
    const [before, after] = [1, 2].map((inventoryDate) => ({ refId: 'c', inventoryDate }));
    expect(() =>
      chassis.fields.extra.read(decodeRow(chassis, version(chassis, before, after), 15)),
    ).toThrow(NeverStored);
  });
});

test.each(PRODUCTS)(
  'another order of parts makes no record and no version on %s',
  async (product) => {
    const reversed = (value) => {
      if (Array.isArray(value)) return value.some(isRow) ? value.map(reversed).reverse() : value;
      return isRow(value)
        ? Object.fromEntries(Object.entries(value).map(([name, each]) => [name, reversed(each)]))
        : value;
    };
    const asm = await simulate({ product, size: { devices: 30 } });
    for (const resource of RESOURCES)
      for (const row of rowsOf(asm, resource).slice(0, 5)) {
        expect(changeOf(resource, row, reversed(row))?.isRecorded ?? false).toBe(false);
        expect(storedDifference(resource, row, reversed(row))).toBe('none');
      }
  },
);
