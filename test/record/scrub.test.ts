import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import ipaddr from 'ipaddr.js';
import { parse, stringify } from 'lossless-json';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parseXml } from '../../src/asm/wire/xml-read.js';
import { writeXml } from '../../src/asm/wire/xml-write.js';
import { findLeaks, Scrubber } from '../../src/record/scrub/index.js';
import { SECRET_MARKER } from '../../src/simulator/index.js';
import { PRODUCTS, simulate } from '../support/gateway.js';
import { hasReference, sample, sampleNames } from '../support/samples.js';

const fresh = (key = 'a key') => new Scrubber({ key });
const device = (scrubber, row): Record<string, string> => scrubber.row('/ManagedDevice', row);
const addressOf = (scrubber, ipAddress) => device(scrubber, { ipAddress }).ipAddress ?? '';

function leaksIn(text, scrubber) {
  const dir = mkdtempSync(join(tmpdir(), 'scrub-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  writeFileSync(join(dir, 'rows.ndjson'), text);
  return findLeaks(dir, scrubber);
}

function seeded(seed) {
  return (below) => {
    seed = (seed * 48271) % 2147483647;
    return seed % below;
  };
}

function scrubParameters(scrubber, parameters) {
  const template = scrubber.row('/ServiceTemplate', {
    components: [{ resources: [{ id: 'asm::server', parameters }] }],
  });
  return template.components[0].resources[0].parameters;
}

describe('stand-ins', () => {
  test('agree in every spelling, whichever is met first', () => {
    const rows = [
      { serviceTag: 'H7XK2Q1', ipAddress: '10.4.7.21', hostname: 'Jupiter.acme.com' },
      {
        puppetCertName: 'rackserver-h7xk2q1',
        displayName: 'jupiter-10-4-7-21',
        refId: 'dell_ftos-10.4.7.21',
      },
    ];
    for (const order of [
      [0, 1],
      [1, 0],
    ]) {
      const scrubber = fresh();
      const { serviceTag, ipAddress, hostname, ...rest } = Object.assign(
        {},
        ...order.map((at) => device(scrubber, rows[at])),
      );
      expect(serviceTag).toMatch(/^(?!H7XK2Q1)[A-Z]\d[A-Z]{2}\d[A-Z]\d$/);
      expect(hostname).toMatch(/^(?!Jupiter)[A-Z][a-z]{6}\.(?!acme)[a-z]{4}\.com$/);
      expect(rest).toEqual({
        puppetCertName: `rackserver-${serviceTag.toLowerCase()}`,
        displayName: `${hostname.slice(0, 7).toLowerCase()}-${ipAddress.replaceAll('.', '-')}`,
        refId: `dell_ftos-${ipAddress}`,
      });
      expect(
        scrubber.path(
          '/ManagedDevice/H7XK2Q1%2010.4.7.21/firmware/compliancereport?filter=eq,serviceTag,H7XK2Q1',
        ),
      ).toBe(
        `/ManagedDevice/${serviceTag}%20${ipAddress}/firmware/compliancereport?filter=eq,serviceTag,${serviceTag}`,
      );
    }
  });

  test.each([
    ['00:1E:C9:AB:12:F0', '00-1e-c9-ab-12-f0', '001e.c9ab.12f0', '001EC9AB12F0'],
    ['21:00:00:24:FF:4A:70:3E', '21000024ff4a703e', '0x21000024ff4a703e'],
  ])('agree for %s, even in the name of a product', (...spellings) => {
    const scrubber = fresh();
    const digits = (text) => text.replace(/^NIC - |0x|[:.-]/g, '').toLowerCase();
    const found = spellings.map((mac) => digits(device(scrubber, { model: `NIC - ${mac}` }).model));
    expect(new Set(found).size).toBe(1);
    expect(found[0]).toMatch(/^[\da-f]+$/);
    expect(found[0]).not.toBe(digits(spellings[0]));
  });

  test('never collide, even where there are few', () => {
    const scrubber = fresh();
    const letters = [...'abcdefghijklmnopqrstuvwxyz0123456789'];
    const names = letters.flatMap((a) => letters.map((b) => a + b));
    expect(new Set(names.map((hostname) => device(scrubber, { hostname }).hostname)).size).toBe(
      names.length,
    );
  });

  test('differ from one recording to the next', () => {
    const [a, b] = [1, 2].map(() => new Scrubber().path('jupiter-H7XK2Q1'));
    expect(a).not.toBe(b);
  });

  test('keep subnets, and the order and size of ranges', () => {
    const next = seeded(23);
    const numberOf = (text) =>
      ipaddr
        .parse(text)
        .toByteArray()
        .reduce((sum, byte) => sum * 256n + BigInt(byte), 0n);
    const scrubber = fresh();
    for (let round = 0; round < 300; round++) {
      const v4 = `${[10, 172, 143][next(3)]}.${next(256)}`;
      const v6 = `2001:db8:${next(9999)}:${next(9999)}:`;
      for (const make of [
        () => `${v4}.${next(256)}.${next(256)}`,
        () => `${v6}:${next(9999)}:${1 + next(9999)}`,
      ]) {
        const ends = [make(), make()];
        const moved = ends.map((end) => addressOf(scrubber, end));
        const size = ([from, to]: string[]) => numberOf(to) - numberOf(from);
        expect(moved[0]).not.toBe(ends[0]);
        expect(size(moved)).toBe(size(ends));
      }
      const apart = [`${v4}.0.1`, `${v4.split('.')[0]}.${next(256)}.${next(256)}.2`];
      const differingBits = ([a, b]: string[]) => (numberOf(a) ^ numberOf(b)).toString(2).length;
      expect(differingBits(apart.map((each) => addressOf(scrubber, each)))).toBe(
        differingBits(apart),
      );
    }
  });

  test('hide the MAC address in an IPv6 address, and leave masks', () => {
    expect(addressOf(fresh(), 'fe80::21e:c9ff:feab:12f0')).toMatch(/^fe80::(?!21e:c9ff)/);
    for (const mask of ['255.255.252.0', '0.0.0.0', '127.0.0.1', 'ffff:ffff::', '::1'])
      expect(addressOf(fresh(), mask)).toBe(mask);
  });
});

describe('what a property holds', () => {
  test('versions, models, enum values, dates and exact numbers stay', () => {
    const text =
      '{"model":"PowerEdge R630","health":"PURPLE","memoryInGB":9007199254740993,"discoveredDate":"2016-01-02T03:04:05.000+0000","firmwareDeviceInventories":[{"name":"iDRAC 2.40.40.40","version":"2.40.40.40"}]}';
    const scrubber = fresh();
    addressOf(scrubber, '2.40.40.40');
    expect(stringify(device(scrubber, parse(text)))).toBe(text);
  });

  test('a version in a path stays, and a host that looks like one does not', () => {
    const { sourcePath } = fresh().row('/OSRepository', {
      sourcePath: 'ftp://8.1.2.3/acme_4.5.0.0.zip',
    });
    expect(sourcePath).toMatch(/^ftp:\/\/240\.\d+\.2\.3\/(?!acme)\w{4}_4\.5\.0\.0\.zip$/);
  });

  test.each(['$new$fault_set_name-1', 'asm::volume::vnx', 'SysProfile'])(
    'the id %s stays',
    (id) => {
      expect(scrubParameters(fresh(), [{ id }])).toEqual([{ id }]);
    },
  );

  test('free text, unknown properties and unreadable values keep their shape', () => {
    const row = device(fresh(), {
      healthMessage: 'Ask Bob',
      memoryInGB: '64 GB',
      rackPlace: { floorName: 'Oslo 3', model: 'Acme', jupiter: 1, '10.4.7.21': true },
    });
    expect(row).toMatchObject({
      healthMessage: 'Aaa Aaa',
      memoryInGB: '99 AA',
      rackPlace: { floorName: 'Aaaa 9', model: 'Aaaa' },
    });
    expect(JSON.stringify(row)).not.toMatch(/jupiter|10\.4\.7/);
  });

  test('secrets and configurations go, and never enter the map', () => {
    const scrubber = fresh();
    const output = [
      device(scrubber, { facts: 'hunter2', snmpCommunity: 'hunter2', pin: { password: 1234567 } }),
      scrubber.row('/OSRepository', { sourcePath: 'ftp://bob:hunter2@files/a?token=hunter2' }),
      scrubParameters(scrubber, [
        { id: 'x', type: 'PASSWORD', value: 'hunter2', options: [{ value: 'hunter2' }] },
        { id: 'y', type: 'STRING', value: '{"name":"a","password":"hunter2"}' },
      ]),
      scrubber.body(
        '/Proxy',
        'application/xml',
        '<proxySettings><password>hunter2</password></proxySettings>',
      ),
    ];
    expect(JSON.stringify([output, scrubber.map()])).not.toMatch(/hunter2|1234567|facts/);
  });

  test('a parameter still agrees with its options, conditions and embedded JSON', () => {
    const scrubber = fresh();
    const staticNetworkConfiguration = { ipAddress: '10.4.7.21' };
    const [image, type, source, networks] = scrubParameters(scrubber, [
      { id: 'razor_image', value: 'acme-7', options: [{ value: 'acme-7' }] },
      {
        id: 'os_image_type',
        value: 'suse12',
        dependencyTarget: 'razor_image',
        dependencyValue: 'other,acme-7',
      },
      { id: 'install_source', value: 'files.acme.com' },
      {
        id: 'network_configuration',
        value: JSON.stringify({
          interfaces: [
            {
              interfaces: [{ partitions: [{ networkObjects: [{ staticNetworkConfiguration }] }] }],
            },
          ],
        }),
      },
    ]);
    expect(image.value).toBe(scrubber.row('/OSRepository', { razorName: 'acme-7' }).razorName);
    expect([image.options[0].value, type.dependencyValue.split(',')[1]]).toEqual([
      image.value,
      image.value,
    ]);
    expect(type).toMatchObject({
      id: 'os_image_type',
      value: 'suse12',
      dependencyTarget: 'razor_image',
    });
    expect(source.value).not.toContain('acme');
    expect(networks.value).toContain(`"ipAddress":"${addressOf(scrubber, '10.4.7.21')}"`);
  });

  test.each([
    ['text/html', '<html><body>Acme 7</body></html>', '<html><body>Aaaa 9</body></html>'],
    ['application/json', '{"name":"Acme', '{"aaaa":"Aaaa'],
    ['text/plain', 'SUCCESSFUL', 'SUCCESSFUL'],
    ['application/json', '', ''],
  ])('a body of %s such as %s keeps its form', (type, text, expected) => {
    expect(fresh().body('/JobHistory/Job-1/status', type, text)).toBe(expected);
  });

  test('a finding stays readable', () => {
    const scrubber = fresh();
    const { hostname } = device(scrubber, { hostname: 'jupiter', displayName: 'Server' });
    expect(scrubber.text('The server jupiter did not answer.')).toBe(
      `The server ${hostname} did not answer.`,
    );
    expect(scrubber.text('No https://asm.acme.com or bob@acme.com')).not.toMatch(/acme|bob/);
  });
});

describe('the leak search', () => {
  function taught() {
    const scrubber = fresh();
    const rows = [
      {
        serviceTag: 'H7XK2Q1',
        ipAddress: '10.4.7.21',
        osIpAddress: '2001:db8::7',
        hostname: 'Büro West',
        idracMACAddress: '00:1E:C9:AB:12:F0',
      },
      {
        displayName: 'PowerEdge R630',
        model: 'PowerEdge R630',
        hostname: 'db',
        svmName: 'Storage',
        ipAddress: '2.40.40.40',
        version: '2.40.40.40',
      },
    ];
    return { scrubber, clean: rows.map((row) => JSON.stringify(device(scrubber, row))).join('\n') };
  }

  test.each([
    ['rackserver-h7xk2q1', 'H7XK2Q1'],
    ['a\\nH7XK2Q1', 'H7XK2Q1'],
    ['esx-10-4-7-21', '10.4.7.21'],
    ['2001:0DB8:0:0:0:0:0:7', '2001:db8::7'],
    ['001e.c9ab.12f0', '00:1E:C9:AB:12:F0'],
    ['001EC9AB12F0', '00:1E:C9:AB:12:F0'],
    ['B%C3%BCro%20West', 'Büro West'],
    ['b\\u00fcro_west', 'Büro West'],
    ['2.40.40.40', '2.40.40.40'],
  ])('finds a planted %s, and says where', async (planted, original) => {
    const { scrubber, clean } = taught();
    expect(await leaksIn(`${clean}\n{"someAddress":"${planted}"}`, scrubber)).toMatchObject([
      { file: 'rows.ndjson', line: 3, property: 'someAddress', original },
    ]);
  });

  test('passes over short words, common words, models and versions', async () => {
    const { scrubber, clean } = taught();
    expect(await leaksIn(`${clean}\n"db Storage 110.4.7.21 10.4.7.210"`, scrubber)).toEqual([]);
  });
});

const TELLING =
  /^(?:serviceTag|serialNumber|host[nN]ame|deploymentName|templateName|email|dnsSuffix|idracName)$/;

/** Lists what must go without the scrubber's help, and looks for it as plain text. */
async function expectClean(rows) {
  const telling = new Set<string>();
  const input = JSON.stringify(rows, (name, value) => {
    if (
      TELLING.test(name) &&
      typeof value === 'string' &&
      value.length > 6 &&
      /[1-9a-z]/i.test(value)
    )
      telling.add(value);
    return /version/i.test(name) ? undefined : value;
  });
  const ADDRESS = /\b(?:10|172|192)(?:\.\d+){3}\b|\b(?!00:00:00)[\da-f]{2}(?::[\da-f]{2}){5,7}\b/gi;
  const addresses = new Set(input.match(ADDRESS));
  expect(Math.min(telling.size, addresses.size)).toBeGreaterThan(20);

  const scrubber = fresh();
  const output = rows.map(([path, row]) => JSON.stringify(scrubber.row(path, row))).join('\n');
  const values = [...new Set(output.match(/(?<=[:,[]")[^"]+/g))].join('\n');
  // These are the product's own words too.
  for (const name of ['Cluster', 'ESXi NFS']) telling.delete(name);
  expect([...telling].filter((value) => values.includes(value))).toEqual([]);
  expect(values.match(ADDRESS)?.filter((address) => addresses.has(address))).toEqual([]);
  expect(output + JSON.stringify(scrubber.map())).not.toContain(SECRET_MARKER);
  expect(await leaksIn(output, scrubber)).toEqual([]);
  expect(await leaksIn(input, scrubber)).not.toEqual([]);
}

const LISTS = {
  devices: '/ManagedDevice',
  chassis: '/Chassis',
  servers: '/Server',
  templates: '/ServiceTemplate',
  deployments: '/Deployment',
  networks: '/Network',
  deviceGroups: '/DeviceGroup',
  credentials: '/Credential',
  firmwareRepositories: '/FirmwareRepository',
  osRepositories: '/OSRepository',
  users: '/User',
  addOnModules: '/AddOnModule',
  discoveryRequests: '/DiscoveryRequest',
};

describe('a whole estate', () => {
  test.each(PRODUCTS)(
    'of %s keeps nothing that tells, in JSON as in XML',
    { tags: 'heavy' },
    async (product) => {
      const { estate } = await simulate({ product });
      await expectClean(
        Object.entries(LISTS).flatMap(([list, path]) => estate[list].map((row) => [path, row])),
      );

      const scrubber = fresh();
      for (const list of ['devices', 'networks', 'users', 'servers']) {
        const [path, row] = [LISTS[list], estate[list][0]];
        const page = (item) => writeXml('Items', { Item: [item, item] });
        expect(parseXml(scrubber.body(path, 'application/xml', page(row)))).toEqual(
          parseXml(page(scrubber.row(path, row))),
        );
      }
    },
  );

  test.skipIf(!hasReference)(
    'of recorded payloads keeps nothing that tells',
    { tags: 'heavy' },
    async () => {
      const paths = Object.entries({
        deployment: '/Deployment',
        'managed-device': '/ManagedDevice',
        template: '/ServiceTemplate',
        'server-': '/Server',
        network: '/Network',
        'device-group': '/DeviceGroup',
        firmware: '/FirmwareRepository',
      });
      await expectClean(
        sampleNames().flatMap((name) => {
          const path = paths.find(([part]) => name.includes(part))?.[1];
          return path ? [sample(name)].flat().map((row) => [path, row]) : [];
        }),
      );
    },
  );
});
