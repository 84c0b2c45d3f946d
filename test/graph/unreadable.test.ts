import { join } from 'node:path';
import { expect, test } from 'vitest';
import { examine } from '../../src/doctor/examine.js';
import { Report } from '../../src/doctor/report.js';
import { readSettings } from '../../src/settings/read.js';
import { folderWith } from '../support/command.js';
import { FORMATS, simulate, start } from '../support/gateway.js';

const size = { devices: 12, deployments: 2 };
const WHOLE = 'a 32-bit whole number';

async function errorsFor(format, cases) {
  const { asm, post } = await start({ size }, { asmFormat: format });
  const [device] = asm.estate.devices;
  for (const [property, field, value, mismatch] of cases) {
    device[property] = value;
    const query = `{ device(id: "${device.refId}") { ${field} } }`;
    const { errors } = await (await post('/graphql', { query })).json();
    expect(errors).toMatchObject([
      {
        message: `ASM's value for ${property} is ${mismatch} is wanted.`,
        extensions: { code: 'ASM_BAD_RESPONSE' },
      },
    ]);
  }
}

const memory = (value, found) => ['memoryInGB', 'memoryGb', value, `${found} where ${WHOLE}`];

test.each(FORMATS)('a value that cannot be read tells its shape, in %s', (format) =>
  errorsFor(format, [
    memory('64 GB', 'text like `99 AA`'),
    memory('Größe `7`\t€😀', 'text like `Aaaaa ?9? ??`'),
    memory('x'.repeat(41), `text like \`${'a'.repeat(40)}…\``),
    memory('x'.repeat(5000), 'very long text'),
    memory('password=Tr0ub4dor', 'text with a secret in it'),
    memory('ftp://root:calvin@share/x', 'text with a secret in it'),
    memory({ unit: 'GB', password: 'calvin' }, 'an object with 2 properties (text)'),
    memory(['a', 'b', { c: 'd' }], 'a list of 3 items (text, an object)'),
    ['inUse', 'inUse', 'Yes', 'text like `Aaa` where true or false'],
    [
      'discoveredDate',
      'discoveredAt',
      '3 May 16',
      'text like `9 Aaa 99` where a date and time with a zone',
    ],
    ['model', 'model', { a: 'b' }, 'an object with 1 property (text) where text'],
    [
      'firmwareDeviceInventories',
      'firmware { name }',
      'BIOS 2.1',
      'text like `AAAA 9.9` where a list of objects',
    ],
  ]),
);

test("JSON's own types are told apart", () =>
  errorsFor('json', [
    memory(-1.25, 'a number like `-9.99`'),
    memory(2 ** 60, `a number like \`${'9'.repeat(19)}\``),
    memory(true, 'a boolean'),
    memory([], 'a list of no items'),
    memory({ a: null, b: [1], c: 2 }, 'an object with 3 properties (null, a list, a number)'),
  ]));

test('nothing of a secret parameter tells a shape', async () => {
  const { asm, post } = await start({ size });
  const [template] = asm.estate.templates;
  template.components[0].resources[0].parameters.push({
    id: 'admin_password',
    type: 'PASSWORD',
    required: 'Tr0ub4dor',
  });
  const query = `{ template(id: "${template.id}") { components { resources { parameters { required } } } } }`;
  expect((await (await post('/graphql', { query })).json()).errors).toMatchObject([
    { message: "ASM's value for required is text where true or false is wanted." },
  ]);
});

test('doctor tells up to three shapes for each field', { tags: 'heavy' }, async () => {
  const asm = await simulate({ size });
  for (const [index, value] of ['64 GB', '32 GB', '1 TB', 1.5, 'lots'].entries())
    asm.estate.devices[index].memoryInGB = value;
  const [{ username, password }] = asm.accounts;
  const lines = [];
  await examine(
    readSettings({ asmUrl: asm.url, asmUsername: username, asmPassword: password }),
    join(folderWith(), 'profile.json'),
    new Report({ write: (line) => lines.push(line) }, false),
  );
  const shapes = ['text like `99 AA`', 'text like `9 AA`', 'a number like `9.9`'];
  expect(lines.join('')).toContain(
    `Device.memoryGb (${shapes.map((found) => `${found} where ${WHOLE} is wanted`).join('; ')})`,
  );
});
