import { expect, test } from 'vitest';
import { gatewayTo, reads, simulate, start } from '../support/gateway.js';
import { serve } from '../support/http.js';
import { json, NOT_FOUND, stubbed } from '../support/stub.js';

const BOTH = '{ chassisList(first: 1) { nodes { name } } networks(first: 1) { nodes { name } } }';

test.each([
  [{ kind: 'status', status: 500 }, 'ASM_ERROR', 3],
  [{ kind: 'status', status: 503, body: 'html' }, 'ASM_UNAVAILABLE', 3],
  [{ kind: 'status', status: 403 }, 'FORBIDDEN', 1],
  [{ kind: 'reset' }, 'ASM_UNAVAILABLE', 3],
  [{ kind: 'hang' }, 'ASM_TIMEOUT', 1],
  [{ kind: 'cut' }, 'ASM_BAD_RESPONSE', 1],
  [{ kind: 'loginPage' }, 'ASM_BAD_RESPONSE', 1],
  [{ kind: 'redirect' }, 'ASM_BAD_RESPONSE', 1],
])(
  '%j ends in %s after %i tries, spares other fields, and passes',
  { tags: 'heavy' },
  async (fault, code, tries) => {
    const { asm, query, data } = await start({}, { asmTimeoutMs: 2000 });
    asm.injectFault({ ...fault, path: '/Chassis' });
    const answer = await query(BOTH);
    expect(answer.errors).toMatchObject([{ path: ['chassisList'], extensions: { code } }]);
    expect(answer.data).toMatchObject({ chassisList: null, networks: { nodes: [{}] } });
    expect(answer.text).not.toContain(new URL(asm.url).host);
    expect(reads(asm).filter((call) => !call.startsWith('/Network'))).toHaveLength(tries);
    asm.clearFaults();
    expect((await data(BOTH)).chassisList.nodes).toHaveLength(1);
  },
);

test.each(['status', 'reset'])(
  'hides a passing %s fault from the caller',
  { tags: 'heavy' },
  async (kind) => {
    const { asm, data } = await start();
    asm.injectFault({ kind, path: '/Chassis', times: 2 });
    expect((await data(BOTH)).chassisList.nodes).toHaveLength(1);
  },
);

test("passes on ASM's message and code, without its addresses", async () => {
  const messages = [
    { displayMessage: 'See http://localhost:9080/AsmManager for why.', messageCode: 'ASM0042' },
  ];
  const { query } = await stubbed({
    '/Chassis': { status: 500, ...json({ path: '/inner', messages }) },
  });
  const { errors, text } = await query('{ chassisList { nodes { name } } }');
  expect(errors[0].extensions.asm).toEqual({
    status: 500,
    message: 'See [address] for why.',
    code: 'ASM0042',
  });
  expect(text).not.toMatch(/9080|inner/);
});

test.each([3_600_000, -3_600_000])(
  'makes up for a clock that is %i ms off, and says so once',
  { tags: 'heavy' },
  async (clockOffsetMs) => {
    const { data, logs } = await start({ behaviour: { clockOffsetMs } });
    await data(BOTH);
    await data(BOTH);
    const notes = logs.filter(({ msg }) => /clock/.test(msg));
    expect(notes).toHaveLength(1);
    expect(notes[0].offsetSeconds / 3600).toBeCloseTo(Math.sign(clockOffsetMs), 2);
  },
);

test('follows a clock that jumps while it runs', async () => {
  const { asm, data } = await start();
  const before = await data(BOTH);
  asm.behaviour.clockOffsetMs = -3_600_000;
  expect(await data(BOTH)).toEqual(before);
});

test('starts while ASM is down, says so at /readyz, and recovers', async () => {
  const asm = await simulate();
  const { url, query, data } = await gatewayTo(asm, { asmRetries: 0 });
  await asm.close();
  expect((await fetch(`${url}/healthz`)).status).toBe(200);
  const ready = await fetch(`${url}/readyz`);
  expect([ready.status, (await ready.json()).code]).toEqual([503, 'ASM_UNAVAILABLE']);
  expect((await query(BOTH)).codes).toEqual(['ASM_UNAVAILABLE']);
  await simulate({ port: Number(new URL(asm.url).port) });
  expect((await fetch(`${url}/readyz`)).status).toBe(200);
  await data(BOTH);
});

test('names the settings when the service account is refused', async () => {
  const { query, url } = await start({}, { asmPassword: 'wrong' });
  const { codes, errors } = await query(BOTH);
  expect(codes).toEqual(['ASM_AUTH_FAILED']);
  expect(errors[0].message).toContain('ASM_PASSWORD');
  expect((await fetch(`${url}/readyz`)).status).toBe(503);
});

test('says so when the server wants a bearer login', async () => {
  const { query } = await start({ behaviour: { bearerLoginOnly: true } });
  expect((await query(BOTH)).errors[0].message).toMatch(/bearer login.*PowerFlex Manager 4/);
});

test('takes a wrong base path for an error, not for an empty estate', async () => {
  const url = await serve((_, response) => response.writeHead(404).end());
  const { query } = await gatewayTo({ url, accounts: [{ username: 'a', password: 'b' }] });
  const { data, errors } = await query('{ networks { nodes { name } } device(id: "x") { name } }');
  expect(data).toEqual({ networks: null, device: null });
  expect(errors.map(({ message }) => message)).toEqual([
    expect.stringContaining('ASM_URL'),
    expect.stringContaining('ASM_URL'),
  ]);
});

test.each([
  ['networks', '/Network', NOT_FOUND],
  ['networks', '/Network', { status: 200 }],
  ['templates', '/ServiceTemplate', { status: 204 }],
  ['devices', '/ManagedDevice', { type: 'application/xml', body: '<ManagedDevices/>' }],
  ['credentials', '/Credential', json({ totalRecords: 0, credentialList: null })],
])('reads nothing found as an empty list of %s (%s, %j)', async (field, path, reply) => {
  const { data } = await stubbed({ [path]: reply });
  expect(await data(`{ list: ${field} { totalCount nodes { id } } }`)).toEqual({
    list: { totalCount: 0, nodes: [] },
  });
});

test('takes an undocumented 404 for a list as an error, and one for an item as null', async () => {
  const { query } = await stubbed({});
  const { data, errors } = await query('{ devices { nodes { id } } device(id: "x") { id } }');
  expect(data).toEqual({ devices: null, device: null });
  expect(errors).toMatchObject([{ path: ['devices'], extensions: { code: 'ASM_ERROR' } }]);
});

test.each([
  { type: 'application/xml', body: '<Fault code="500"/>' },
  json({ messages: [] }),
  json({ totalRecords: 5 }),
  json({}),
])('does not take %j for an empty list', async (reply) => {
  const { query } = await stubbed({ '/User': reply });
  expect((await query('{ users { nodes { id } } }')).codes).toEqual(['ASM_BAD_RESPONSE']);
});
