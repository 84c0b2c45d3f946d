import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gatewayTo, simulate, start } from '../support/gateway.js';
import { everyField } from '../support/selections.js';
import { stubbed, xml } from '../support/stub.js';

const list = (...devices) =>
  `<Devices>${devices.map((inner, index) => `<ManagedDevice><refId>${index}</refId>${inner}</ManagedDevice>`).join('\n')}</Devices>`;

async function ask(reply, fields = 'name') {
  const { query } = await stubbed({ '/ManagedDevice': reply });
  const answer = await query(`{ devices { nodes { ${fields} } } }`);
  return answer.errors ? answer.codes : answer.data.devices.nodes;
}

test('keeps tags and versions that look like numbers as text', async () => {
  const tags = ['1234E12', '0012345', '699', '0x1F', 'true'];
  const firmware = '<firmwareDeviceInventories><version>2.10</version></firmwareDeviceInventories>';
  expect(
    await ask(
      xml(list(...tags.map((tag) => `<serviceTag>${tag}</serviceTag>${firmware}`))),
      'serviceTag firmware { version }',
    ),
  ).toEqual(tags.map((serviceTag) => ({ serviceTag, firmware: [{ version: '2.10' }] })));
});

test.each([0, 1, 3])('reads a list of %i', async (length) => {
  expect(await ask(xml(list(...Array(length).fill(''))))).toHaveLength(length);
});

test.each([
  ['<displayName>&#233;&#x41;&#10;&amp;lt;</displayName>', 'éA\n&lt;'],
  ['<displayName><![CDATA[<a>&amp;]]> and more</displayName>', '<a>&amp; and more'],
  ['<displayName xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true"/>', null],
  ['<displayName>  spaced  </displayName>', '  spaced  '],
  ['<displayName lang="en">tagged</displayName>', 'tagged'],
  ['<displayName/>', ''],
])('reads %s', async (element, name) => {
  expect(await ask(xml(list(element)))).toEqual([{ name }]);
});

const ACCENTED = list('<displayName>Zoë</displayName>');

test.each([
  ['a byte-order mark', xml(`\uFEFF<?xml version="1.0"?>${ACCENTED}`)],
  ['UTF-16', xml(Buffer.from(`\uFEFF${ACCENTED}`, 'utf16le'))],
  [
    'a charset in the declaration',
    xml(Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${ACCENTED}`, 'latin1')),
  ],
  ['a charset in the header', xml(Buffer.from(ACCENTED, 'latin1'), 'text/xml; charset=ISO-8859-1')],
  ['gzip', { ...xml(gzipSync(ACCENTED)), headers: { 'content-encoding': 'gzip' } }],
])('reads %s', async (_, reply) => {
  expect(await ask(reply)).toEqual([{ name: 'Zoë' }]);
});

const LARGE = list(...Array(5000).fill('<displayName>padding</displayName>'));

test.each([
  ['cut between rows', xml(list('', '').replace('</Devices>', ''))],
  ['cut, and large enough for the worker thread', xml(LARGE.slice(0, -10))],
  [
    'with a DOCTYPE',
    xml(`<!DOCTYPE d [<!ENTITY e "x">]>${list('<displayName>&e;</displayName>')}`),
  ],
  ['that is an HTML page', xml('<html><body><p>Log in</p></body></html>')],
  ['that holds text', xml('<error>Try later</error>')],
])('refuses XML %s', async (_, reply) => {
  expect(await ask(reply)).toEqual(['ASM_BAD_RESPONSE']);
});

test('reads a reply by its own type, whatever was asked for', { tags: 'heavy' }, async () => {
  const { asm, data } = await start({
    behaviour: { forceFormat: 'xml', gzip: true },
    size: { devices: 900 },
  });
  const { devices } = await data('{ devices(first: 1000) { nodes { name } } }');
  expect(devices.nodes).toEqual(
    asm.estate.devices.map(({ displayName }) => ({ name: displayName })),
  );
});

test('gives the same answer in both formats, for any values', { tags: 'heavy' }, async () => {
  const asm = await simulate();
  const gateways = [await gatewayTo(asm), await gatewayTo(asm, { asmFormat: 'xml' })];
  const text = fc.oneof(
    fc.constantFrom(
      '',
      ' ',
      '1234E12',
      '0012345',
      '2.10',
      ']]>',
      '&#233;',
      '<a/>',
      'a\r\nb',
      '\t',
      'null',
    ),
    fc.string({ unit: 'grapheme', maxLength: 8 }),
    fc.string({ maxLength: 8 }),
  );
  const optional = (values) =>
    fc.record(
      Object.fromEntries(Object.entries(values).map(([name, value]) => [name, fc.option(value)])),
      { requiredKeys: [] },
    );
  const device = optional({
    displayName: text,
    serviceTag: text,
    health: fc.constantFrom('GREEN', 'red', 'NA'),
    inUse: fc.boolean(),
    memoryInGB: fc.integer(),
    discoveredDate: fc.constantFrom(1433928015610, '2015-11-04T06:00:16.374+0000'),
    // In XML, a lone object without properties cannot be told from an empty list.
    firmwareDeviceInventories: fc.array(fc.record({ version: text, name: fc.option(text) }), {
      maxLength: 3,
    }),
  });
  const fields = everyField('Device', {
    skip: ['defaultTemplate', 'complianceReport', 'deployments', 'discoveries', 'chassis'],
  });
  await fc.assert(
    fc.asyncProperty(fc.array(device, { maxLength: 4 }), async (rows) => {
      asm.estate.devices = rows.map((row, index) => ({ ...row, refId: `d${index}` }));
      const [fromJson, fromXml] = await Promise.all(
        gateways.map(({ data }) => data(`{ devices { nodes { ${fields} } } }`)),
      );
      expect(fromJson.devices.nodes.map(({ name }) => name)).toEqual(
        rows.map((row) => row.displayName ?? null),
      );
      expect(fromXml).toEqual(fromJson);
    }),
    { seed: 3, numRuns: 80 },
  );
});
