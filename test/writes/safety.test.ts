import {
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isListType,
  isRequiredInputField,
} from 'graphql';
import { describe, expect, test, vi } from 'vitest';
import { SECRET_MARKER } from '../../src/simulator/index.js';
import {
  gatewayTo,
  NO_TOKENS,
  on,
  PRODUCTS,
  READ_TOKEN,
  reads,
  start,
  writes,
} from '../support/gateway.js';
import { bearer } from '../support/http.js';
import { schema } from '../support/selections.js';
import { json, stubbed, xml } from '../support/stub.js';

function someValue(type) {
  const named = getNamedType(type);
  if (isListType(getNullableType(type))) return [someValue(named)];
  if (isEnumType(named)) return named.getValues()[0].name;
  if (!isInputObjectType(named)) return { Int: 1, Boolean: true, JSON: {} }[named.name] ?? '1';
  return Object.fromEntries(
    Object.values(named.getFields())
      .filter(isRequiredInputField)
      .map((field) => [field.name, someValue(field.type)]),
  );
}

test('every mutation but login needs write access, and each attempt is audited', {
  tags: 'heavy',
}, async () => {
  const { asm, as, logs } = await start();
  const anonymous = await gatewayTo(asm, NO_TOKENS);
  const mutations = Object.values(schema.getMutationType().getFields()).filter(
    ({ name }) => name !== 'login',
  );
  expect(mutations.length).toBeGreaterThan(50);
  for (const {
    name,
    args: [input],
  } of mutations) {
    const document = input
      ? `mutation ($input: ${input.type}) { ${name}(input: $input) { errors { code } } }`
      : `mutation { ${name} { errors { code } } }`;
    const variables = input && { input: someValue(input.type) };
    const answers = await Promise.all(
      [as(bearer(READ_TOKEN)), anonymous, as({})].map((client) =>
        client.query(document, variables),
      ),
    );
    expect(
      answers.map(({ codes }) => codes),
      name,
    ).toEqual([['FORBIDDEN'], ['FORBIDDEN'], ['UNAUTHENTICATED']]);
  }
  expect(asm.callCount).toBe(0);
  expect(
    logs
      .filter(({ audit }) => audit)
      .map(({ operation, outcome }) => `${operation} ${outcome}`)
      .sort(),
  ).toEqual(
    mutations.flatMap(({ name }) => [`${name} FORBIDDEN`, 'mutation UNAUTHENTICATED']).sort(),
  );
});

test('an audit line has the caller, operation and target, and no secret, even with the log turned down', async () => {
  const { mutate, logs } = await start({}, { logLevel: 'error' });
  await mutate('updateUser', { id: btoa('User:2'), password: SECRET_MARKER });
  expect(logs.filter(({ outcome }) => outcome !== 'sending')).toMatchObject([
    {
      audit: true,
      caller: 'write token 1',
      operation: 'updateUser',
      target: 'id=2',
      outcome: 'done',
    },
  ]);
  expect(JSON.stringify(logs)).not.toContain(SECRET_MARKER);
});

const CREATE = 'mutation { createNetwork(input: { name: "once", type: PXE }) { errors { code } } }';

describe.each(PRODUCTS)('on %s', (product) => {
  const { start } = on(product);

  test.each([
    [{ kind: 'reset' }, 'ASM_OUTCOME_UNKNOWN'],
    [{ kind: 'hang' }, 'ASM_OUTCOME_UNKNOWN'],
    [{ kind: 'cut' }, 'ASM_OUTCOME_UNKNOWN'],
    [{ kind: 'redirect', status: 303 }, 'ASM_OUTCOME_UNKNOWN'],
    [{ kind: 'status', status: 504 }, 'ASM_OUTCOME_UNKNOWN'],
    [{ kind: 'status', status: 500 }, 'ASM_ERROR'],
    [{ kind: 'status', status: 503 }, 'ASM_UNAVAILABLE'],
  ])(
    'a write that meets %j is sent once, and ends in %s',
    { tags: 'heavy' },
    async (fault, code) => {
      const { asm, query } = await start({}, { asmTimeoutMs: 2000 });
      asm.injectFault({ ...fault, path: '/Network', afterEffect: true });
      const { errors } = await query(CREATE);
      expect(errors).toMatchObject([{ extensions: { code } }]);
      if (code === 'ASM_OUTCOME_UNKNOWN') expect(errors[0].extensions.hint).toContain('Network');
      expect(writes(asm)).toHaveLength(1);
    },
  );

  test('a write is repeated after a 401, and one that was never sent is not in doubt', {
    tags: 'heavy',
  }, async () => {
    const { asm, data, query } = await start();
    await data('{ devices { totalCount } }');
    asm.forgetKeys();
    await data(CREATE);
    expect(writes(asm).map(({ status }) => status)).toEqual([401, 201]);
    await asm.close();
    await query('{ devices { totalCount } }');
    expect((await query(CREATE)).codes).toEqual(['ASM_UNAVAILABLE']);
  });

  test('left out is not null, and a name cannot be nulled', async () => {
    const { asm, mutate } = await start();
    const { id, description } = asm.estate.networks[0];
    const update = (input) => mutate('updateNetwork', { id, ...input }, 'network { description }');
    expect((await update({ vlanId: 9 })).network).toEqual({ description });
    expect((await update({ description: null })).network).toEqual({ description: null });
    expect((await update({ name: null, type: 'OTHER' })).errors.map(({ code }) => code)).toEqual([
      'REQUIRED',
      'INVALID_VALUE',
    ]);
  });

  test('updates of one object take turns', async () => {
    const { asm, mutate } = await start({ behaviour: { latencyMs: 20 } });
    const { id } = asm.estate.networks[0];
    const changes = [{ name: 'a' }, { description: 'b' }, { vlanId: 3 }];
    await Promise.all(changes.map((change) => mutate('updateNetwork', { id, ...change })));
    expect(asm.estate.networks[0]).toMatchObject(Object.assign({}, ...changes));
  });

  test('ifUpdatedAt refuses a stale edit', async () => {
    const { asm, data, mutate } = await start();
    const { id, updatedAt } = (await data('{ templates { nodes { id updatedAt } } }')).templates
      .nodes[0];
    expect(
      (await mutate('updateTemplate', { id, name: 'a', ifUpdatedAt: updatedAt })).errors,
    ).toEqual([]);
    expect(
      (await mutate('updateTemplate', { id, name: 'b', ifUpdatedAt: updatedAt })).errors,
    ).toMatchObject([{ code: 'STALE' }]);
    expect(writes(asm)).toHaveLength(1);
  });

  test('reads after a write see it, in the same request and beside a read that began before it', async () => {
    const { asm, data, query, mutate } = await start();
    const { id } = asm.estate.networks[0];
    const rename = (name) =>
      `${name}: updateNetwork(input: { id: "${id}", name: "${name}" }) { network { name } }`;
    expect(await data(`mutation { ${rename('a')} ${rename('b')} }`)).toEqual({
      a: { network: { name: 'a' } },
      b: { network: { name: 'b' } },
    });

    const read = `{ network(id: "${id}") { name } }`;
    asm.injectFault({ kind: 'hang', method: 'GET', times: 1 });
    asm.resetCalls();
    const early = new AbortController();
    query(read, {}, { signal: early.signal }).catch(() => undefined);
    await vi.waitFor(() => expect(reads(asm)).toHaveLength(1), 10_000);
    await mutate('updateNetwork', { id, name: 'c' });
    expect(await data(read)).toEqual({ network: { name: 'c' } });
    early.abort();
  });

  test('a failed read-back does not hide that the write was done', async () => {
    const { asm, query } = await start({}, { asmRetries: 0 });
    asm.injectFault({ kind: 'status', method: 'GET', every: 2 });
    const answer = await query(
      `mutation { updateNetwork(input: { id: "${asm.estate.networks[0].id}", name: "x" }) { network { name } errors { code } } }`,
    );
    expect([answer.data, answer.errors[0].path]).toEqual([
      { updateNetwork: { network: null, errors: [] } },
      ['updateNetwork', 'network'],
    ]);
  });

  test.each(['', '..', 'users', '1/../2'])('sends no DELETE for the id %j', async (id) => {
    const { asm, mutate } = await start();
    expect((await mutate('deleteDeployment', { id })).errors).toMatchObject([
      { code: 'INVALID_VALUE' },
    ]);
    expect(writes(asm)).toEqual([]);
  });
});

test("ASM's refusal is passed on without the secret that it echoes", async () => {
  const refusal = {
    status: 400,
    ...json({ messages: [{ displayMessage: 'hunter22 is too weak', messageCode: 'USR1' }] }),
  };
  const { mutate } = await stubbed({ 'POST /User': refusal });
  expect(
    (
      await mutate(
        'createUser',
        { username: 'u', role: 'standard', password: 'hunter22' },
        'errors { asmCode }',
      )
    ).errors,
  ).toEqual([{ code: 'REFUSED', message: '*** is too weak', asmCode: 'USR1', path: null }]);
});

test('an update sends back every byte that it did not change', async () => {
  const jsonBody =
    '{"id":"n","name":"old","big":12345678901234567890,"ratio":1.10,"none":null,"odd":{"list":[],"text":"0012"},"password":"kept"}';
  const xsi = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
  const xmlBody = `<?xml version="1.0" encoding="UTF-8"?><network v="2"><id>n</id><name>old</name><none ${xsi} xsi:nil="true"/><odd><a>0012</a><a> b </a></odd><password>k&amp;t</password></network>`;
  for (const reply of [{ body: jsonBody }, xml(xmlBody)]) {
    const { mutate, received } = await stubbed({
      '/Network/n': reply,
      'PUT /Network/n': { status: 204 },
    });
    await mutate('updateNetwork', { id: 'n', name: 'new' });
    expect(received.at(-1).body).toBe(reply.body.replace('old', 'new'));
  }
});

test.each(['text/plain', 'application/xml'])(
  'sends no write whose answer cannot be given as %s',
  async (accept) => {
    const { asm, query } = await start();
    expect([(await query(CREATE, {}, { headers: { accept } })).status, asm.callCount]).toEqual([
      406, 0,
    ]);
  },
);

test.each([
  ['unassignUsersFromTemplates', { userIds: [] }],
  ['unassignUsersFromTemplates', { userIds: [btoa('User:')] }],
  ['unassignUsersFromDeployments', { userIds: [' '] }],
  ['updateFirmware', { body: { ids: [2 ** 60] } }],
  ['startDiscovery', { body: 'text' }],
])('refuses %s with %j', async (name, input) => {
  const { asm, mutate } = await start();
  expect([(await mutate(name, input)).errors.length, asm.callCount]).toEqual([1, 0]);
});

test.each(['\\\\bob:HUSH@files\\a.iso', 'bob:HUSH@files:/a.iso', 'smb://bob:HUSH@files/a.iso'])(
  "withholds the password in %s from ASM's refusal",
  async (sourcePath) => {
    const refusal = { status: 400, ...json({ displayMessage: `Cannot reach ${sourcePath}` }) };
    const { mutate } = await stubbed({
      '/OSRepository/o': json({ id: 'o', sourcePath }),
      'PUT /OSRepository/o': refusal,
    });
    expect((await mutate('syncOsRepository', { id: 'o' })).errors[0].message).toMatch(
      /^Cannot reach (?!.*HUSH)/,
    );
  },
);

test('the audit line of a write with a body of unknown form has only its addresses', async () => {
  const { mutate, logs } = await start();
  await mutate('startDiscovery', {
    body: { from: '192.0.2.1', to: '192.0.2.2', word: SECRET_MARKER },
  });
  expect(logs.find(({ audit }) => audit).target).toBe('body=192.0.2.1,192.0.2.2');
});
