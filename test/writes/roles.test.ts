import { expect, test } from 'vitest';
import { on, READ_TOKEN, writes } from '../support/gateway.js';
import { bearer } from '../support/http.js';
import { serveWithSockets, socketTo } from '../support/websocket.js';

const SECRET = 'the-secret-of-the-job';
const ALLOWED = 'disableNtp { errors { code } }';
const FORBIDDEN = 'deleteUser(input: { id: "2" }) { errors { code } }';

async function startWith(mutations, settings = {}, product = 'asm') {
  const config = {
    version: 1,
    roles: { job: { mutations } },
    tokens: [{ name: 'ci', role: 'job', secret: SECRET }],
  };
  const rig = await on(product).start({}, { config, ...settings });
  const client = rig.as(bearer(SECRET));
  const batch = async (operations, init?) =>
    (await client.post('/graphql', operations, init)).json();
  const audited = () =>
    rig.logs.filter(({ audit }) => audit).map((line) => `${line.operation} ${line.outcome}`);
  return { ...rig, ...client, batch, audited };
}

const codesIn = ({ errors = [] }) => errors.map(({ extensions }) => extensions.code);

test('one forbidden mutation stops every write, however it is written and by every way in', async () => {
  const { asm, query, gateway, audited } = await startWith(['disableNtp']);
  const socket = socketTo(await serveWithSockets(gateway), bearer(SECRET));
  const cases = [
    [`mutation { ${ALLOWED} ${FORBIDDEN} }`],
    [`mutation { first: ${ALLOWED} disableNtp: ${FORBIDDEN} }`],
    [`mutation { ${ALLOWED} ... { ... on Mutation { ${FORBIDDEN} } } }`],
    [
      `mutation { ${ALLOWED} ...A @skip(if: true) ...B } fragment B on Mutation { ...A } fragment A on Mutation { ${FORBIDDEN} }`,
    ],
    [`mutation ($on: Boolean = true) { ${ALLOWED} ... @include(if: $on) { ${FORBIDDEN} } }`],
    [
      `mutation ($off: Boolean = true) { ${ALLOWED} ... @skip(if: $off) { ${FORBIDDEN} } }`,
      { off: false },
    ],
  ];
  for (const [document, variables] of cases) {
    const answers = [
      await query(document, variables),
      (await socket.all(document, { variables }))[0],
      await gateway.execute({ query: document, variables, role: 'job' }),
    ];
    for (const answer of answers) {
      expect(codesIn(answer), document).toEqual(['FORBIDDEN', 'FORBIDDEN']);
      expect(answer.errors[0].message).toContain('Your role (job) may not run `deleteUser`');
    }
  }
  expect(asm.callCount).toBe(0);
  const lines = ['disableNtp FORBIDDEN', 'deleteUser FORBIDDEN'];
  expect(audited()).toEqual(
    Array(3 * cases.length)
      .fill(lines)
      .flat(),
  );
});

test('a forbidden mutation that does not run stops nothing', async () => {
  const { asm, batch } = await startWith(['disableNtp']);
  const answers = await batch([
    {
      query: `mutation ($on: Boolean!) { ${ALLOWED} ... @include(if: $on) { ${FORBIDDEN} } }`,
      variables: { on: false },
    },
    { query: `mutation { ... @skip(if: true) { ${FORBIDDEN} } ${ALLOWED} }` },
    { query: `mutation A { ${FORBIDDEN} } mutation B { ${ALLOWED} }`, operationName: 'B' },
    { query: '{ __typename }' },
    { query: 'mutation {' },
  ]);
  expect(answers.map(codesIn)).toEqual([[], [], [], [], ['BAD_USER_INPUT']]);
  expect(writes(asm)).toHaveLength(3);
});

test('a batch with one sends no write, answers its queries and leaves its key free', async () => {
  const late = { onParams: async ({ params }) => params.query.includes('deleteUser') && wait() };
  const wait = () => new Promise((resolve) => setTimeout(resolve, 100));
  const { asm, batch, audited } = await startWith(['disableNtp'], { plugins: [late] });
  const keyed = { headers: { 'idempotency-key': 'k-1' } };
  const operations = [`mutation { ${ALLOWED} }`, '{ __typename }', `mutation { ${FORBIDDEN} }`].map(
    (query) => ({ query }),
  );
  expect((await batch(operations, keyed)).map(codesIn)).toEqual([['FORBIDDEN'], [], ['FORBIDDEN']]);
  expect(writes(asm)).toEqual([]);
  expect(audited()).toEqual(['disableNtp FORBIDDEN', 'deleteUser FORBIDDEN']);
  expect((await batch(operations.slice(0, 2), keyed)).map(codesIn)).toEqual([[], []]);
  expect(writes(asm)).toHaveLength(1);
});

test('`login` needs no role, and does not count as forbidden', async () => {
  const { asm, data } = await startWith(['disableNtp']);
  const { username, password } = asm.accounts[0];
  const document = `mutation ($input: LoginInput!) { login(input: $input) { token } ${ALLOWED} }`;
  await data(document, { input: { username, password } });
  expect(writes(asm)).toHaveLength(1);
});

test('a read token is told how to write, field by field', async () => {
  const { as } = await startWith([]);
  expect(await as(bearer(READ_TOKEN)).query(`mutation { ${ALLOWED} }`)).toMatchObject({
    status: 200,
    data: { disableNtp: null },
    errors: [
      {
        message: 'Writes need a token from GATEWAY_WRITE_TOKENS, or your own ASM login.',
        path: ['disableNtp'],
      },
    ],
  });
});

test.each([
  ['deleteDeployment', 'removeDevice', { id: 'x' }, { serversInInventory: 'REMOVE' }],
  ['deleteDeployment', 'unmanageDevice', { id: 'x' }, { serversManagedState: 'UNMANAGED' }],
  [
    'createFirmwareRepository',
    'updateFirmwareRepository',
    { name: 'new', sourceLocation: 'files.example:/catalog.xml' },
    { default: true },
  ],
])('an option with which %s does the work of %s needs both', async (name, other, input, option) => {
  const document = `mutation ($input: ${name[0].toUpperCase()}${name.slice(1)}Input!) { ${name}(input: $input) { errors { code } } }`;
  const variables = { input: { ...input, ...option } };
  const one = await startWith([name], {}, 'powerflex');
  const { errors } = await one.query(document, variables);
  expect(errors[0].message).toContain(`\`${other}\` (as \`${name}.${Object.keys(option)}\` asks)`);
  expect(one.asm.callCount).toBe(0);
  await one.data(document, { input });
  await (await startWith([name, other], {}, 'powerflex')).data(document, variables);
});
