import { describe, expect, test } from 'vitest';
import { reads, start, writes } from '../support/gateway.js';
import { rootLists } from '../support/selections.js';
import { json, stubbed } from '../support/stub.js';

const PAGE = { status: 404, type: 'text/html', body: '<html><h1>Not Found</h1></html>' };
const one = (type) => type[0].toLowerCase() + type.slice(1);

describe.each([
  ['an HTML 404', PAGE],
  ['a 404 with no body', { status: 404 }],
  ['a 404 in plain text', { status: 404, type: 'text/plain', body: 'default backend - 404' }],
  ["a router's JSON 404", { status: 404, ...json({ message: 'no Route matched' }) }],
  ['an HTML 400', { ...PAGE, status: 400 }],
  ['a 200 with no body', { status: 200 }],
])('%s on every path', (_, reply) => {
  /** These two are known to have no body when they are empty. */
  const lists = rootLists.filter(
    ({ name }) => reply.status !== 200 || !/^(networks|templates)$/.test(name),
  );

  test('fails every list and every item', { tags: 'heavy' }, async () => {
    const { query } = await stubbed({ '*': reply });
    for (const field of [
      ...lists.map(({ name }) => `${name} { nodes { id } }`),
      ...rootLists.map(({ type }) => `${one(type)}(id: "1") { id }`),
      'device(puppetCertName: "a") { id }',
      'device(serviceTag: "a") { id }',
      'node(id: "1") { id }',
      'settings { ntp { preferredServer } }',
    ]) {
      expect((await query(`{ ${field} }`)).codes, field).toEqual([expect.stringMatching(/^ASM_/)]);
    }
  });

  test('fails an export, and a write that begins with a read', async () => {
    const { post, query } = await stubbed({ '*': reply });
    const exported = await post('/export', {
      query: `{ ${reply.status === 200 ? 'devices' : 'networks'} { nodes { name } } }`,
    });
    expect(exported.status).toBeGreaterThanOrEqual(500);
    const { text } = await query(
      'mutation { teardownDeployment(input: { id: "d" }) { errors { code } } }',
    );
    expect(text).toMatch(reply.status === 400 ? /REFUSED/ : /"code":"ASM_/);
  });
});

test.each([
  'deleteDeployment(input: { id: "d" })',
  'createNetwork(input: { name: "n", type: PXE })',
  'releaseIpAddresses(input: { usageId: "u" })',
])("a web server's 404 for %s is no NOT_FOUND, though reads work", async (call) => {
  const { query, received } = await stubbed({ '*': PAGE, '/Deployment/d': json({ id: 'd' }) });
  expect((await query(`mutation { ${call} { errors { code } } }`)).codes).toEqual(['ASM_ERROR']);
  expect(received.slice(1).filter(({ method }) => method !== 'GET')).toHaveLength(1);
});

test.each(['html', 'empty'])(
  'an appliance whose own 404 is %s can still say "none"',
  async (notFoundBody) => {
    const { asm, data, mutate } = await start({ behaviour: { notFoundBody } });
    expect(await data('{ device(id: "x") { id } network(id: "x") { id } }')).toEqual({
      device: null,
      network: null,
    });
    for (const name of ['teardownDeployment', 'deleteDeployment'])
      expect((await mutate(name, { id: 'x' })).errors).toMatchObject([{ code: 'NOT_FOUND' }]);
    expect(writes(asm)).toHaveLength(1);
  },
);

test("a 404 in ASM's words takes no further call, and one that passes is not believed", async () => {
  const { asm, data } = await start();
  await data('{ device(id: "x") { id } }');
  expect(reads(asm)).toEqual(['/ManagedDevice/x']);
  const { refId } = asm.estate.devices[0];
  asm.injectFault({ kind: 'status', status: 404, body: 'html', times: 1 });
  expect(await data(`{ device(id: "${refId}") { refId } }`)).toEqual({ device: { refId } });
});

test('a bare 404 is an empty list of networks while ASM answers; a page never is', async () => {
  const ask = async (reply) =>
    (await stubbed({ '/Network': reply, '/ManagedDevice': json([]) })).query(
      '{ networks { totalCount } }',
    );
  expect((await ask({ status: 404 })).data).toEqual({ networks: { totalCount: 0 } });
  expect((await ask(PAGE)).codes).toEqual(['ASM_ERROR']);
});

test('a device list with no body is empty only if the count says so', async () => {
  const { asm, data, query } = await start({ behaviour: { blankEmptyLists: true } });
  const list = '{ devices { nodes { id } } }';
  expect(await data('{ server(serviceTag: "none") { id } }')).toEqual({ server: null });
  asm.injectFault({ kind: 'status', status: 200, body: 'empty', path: /ManagedDevice$/ });
  expect((await query(list)).codes).toEqual(['ASM_BAD_RESPONSE']);
  asm.estate.devices = [];
  expect(await data(list)).toEqual({ devices: { nodes: [] } });
});
