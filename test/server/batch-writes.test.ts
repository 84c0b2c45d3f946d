import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { createGateway } from '../../src/index.js';
import { startGated } from '../support/gate.js';
import { PRODUCTS, simulate, start, WRITE_TOKEN, writes } from '../support/gateway.js';
import { bearer, clientOf, serve } from '../support/http.js';

const keyed = (key) => ({ headers: { 'idempotency-key': key } });
const codesOf = (answers) => answers.map(({ errors }) => errors?.[0].extensions.code);
const replays = (answers) => answers.map(({ extensions }) => extensions.replayed === true);

/** Operations on the name of one template, which both products can change. */
function renaming({ asm, post }) {
  const { id } = asm.estate.templates.find((template) => !template.templateLocked);
  const field = (name) =>
    `updateTemplate(input: { id: "${id}", name: "${name}" }) { template { name } errors { code } }`;
  return {
    field,
    to: (name) => `mutation { ${field(name)} }`,
    read: `{ template(id: "${id}") { name } }`,
    stored: () => asm.estate.templates.find((template) => template.id === id).templateName,
    failPut: (status, more = {}) =>
      asm.injectFault({ kind: 'status', method: 'PUT', status, times: 1, ...more }),
    send: async (queries, init?) =>
      (
        await post(
          '/graphql',
          queries.map((query) => ({ query })),
          init,
        )
      ).json(),
  };
}

describe.each(PRODUCTS)('on %s', (product) => {
  const begin = async (settings = {}, behaviour = {}) => {
    const started = await start(
      { product, size: { devices: 60 }, behaviour },
      { asmRetries: 0, ...settings },
    );
    return { ...started, ...renaming(started) };
  };

  test('a batch under one key makes each of its writes once, identical ones too', async () => {
    const { asm, send, to, stored } = await begin();
    const batch = ['A', 'B', 'A', 'B', 'A'].map(to);
    const first = await send(batch, keyed('k'));
    expect([writes(asm).length, stored()]).toEqual([5, 'A']);
    expect(replays(first)).not.toContain(true);
    const again = await send(batch, keyed('"k"'));
    expect(again).toMatchObject(first.map(({ data }) => ({ data })));
    expect([writes(asm).length, replays(again)]).toEqual([5, Array(5).fill(true)]);
  });

  test('a write that was turned away may try again, and one that was judged may not', {
    tags: 'heavy',
  }, async () => {
    const { query, to, stored, failPut } = await begin();
    for (const status of [408, 423, 425, 429, 503, 400, 403, 409, 500, 502, 504]) {
      const name = `Name ${status}`;
      failPut(status);
      await query(to(name), {}, keyed(name));
      expect(stored()).not.toBe(name);
      const { headers } = await query(to(name), {}, keyed(name));
      const mayRetry = [408, 423, 425, 429, 503].includes(status);
      expect([status, stored() === name, headers.has('idempotent-replayed')]).toEqual([
        status,
        mayRetry,
        !mayRetry,
      ]);
    }
  });

  test('after another write of its request, it is final and says so', async () => {
    const { asm, query, field, stored, failPut } = await begin();
    const both = `mutation { a: ${field('A')} b: ${field('B')} }`;
    failPut(429, { every: 2, headers: { 'retry-after': '1' } });
    const first = await query(both, {}, keyed('k'));
    const again = await query(both, {}, keyed('k'));
    expect([first.codes, again.errors]).toEqual([['ASM_UNAVAILABLE'], first.errors]);
    expect(JSON.parse(again.text).extensions.hint).toContain('new key');
    expect(again.headers.has('retry-after')).toBe(false);
    expect([writes(asm).length, stored()]).toEqual([2, 'A']);
  });

  test.each([
    ['the first write is turned away', { method: 'PUT' }, ['A', 'B'], 'B'],
    ['the last is', { method: 'PUT', every: 2 }, ['A', 'B'], 'A'],
    ['the first of two identical ones is', { method: 'PUT' }, ['A', 'A', 'B'], 'B'],
    ['the first is never sent', { method: 'GET', path: '/ServiceTemplate/' }, ['A', 'B'], 'B'],
  ])('the repeat of a batch undoes nothing if %s', async (_, fault, names, name) => {
    const { asm, send, to, stored, failPut } = await begin();
    failPut(503, fault);
    const first = await send(names.map(to), keyed('k'));
    const made = writes(asm).length;
    const again = await send(names.map(to), keyed('k'));
    expect(codesOf(first).filter(Boolean)).toEqual(['ASM_UNAVAILABLE']);
    expect(codesOf(again)).toEqual(codesOf(first));
    expect([writes(asm).length, stored()]).toEqual([made, name]);
  });

  test('a batch that wrote nothing tries again, and one that was cut short goes on', async () => {
    const { asm, send, to, stored, failPut } = await begin();
    const batch = ['A', 'B', 'A', 'C'].map(to);
    failPut(429, { times: 4 });
    expect(codesOf(await send(batch, keyed('k')))).toEqual(Array(4).fill('ASM_UNAVAILABLE'));
    failPut(503, { method: 'GET', path: '/ServiceTemplate/', every: 4 });
    expect(codesOf(await send(batch, keyed('k'))).at(-1)).toBe('ASM_UNAVAILABLE');
    expect(replays(await send(batch, keyed('k')))).toEqual([true, true, true, false]);
    expect([writes(asm).length, stored()]).toEqual([8, 'C']);
  });

  test('a mutation does not break a query before it, whose large reads wait in line', async () => {
    const started = await start({ product, size: { devices: 200 } }, { asmMaxConcurrency: 2 });
    const { send, to } = renaming(started);
    const pages = Array.from(
      { length: 20 },
      (_, index) => `p${index}: devices(first: ${150 + index}) { nodes { refId } }`,
    );
    const [query] = await send([`{ ${pages.join(' ')} }`, to(' '), to('A')]);
    expect([query.errors, query.data.p19.nodes.length]).toEqual([undefined, 169]);
  });

  test.each([{}, { mirrorIntervalMs: 60_000 }])(
    'each operation of a batch sees the writes before it and no other, with %j',
    { tags: 'heavy' },
    async (settings) => {
      const { send, to, read, stored, data } = await begin(settings, { latencyMs: 2 });
      const wide =
        '{ devices(first: 60) { nodes { serviceTag ... @defer { deployments { name } server { model } } } } }';
      const plain = await data(wide.replace('@defer', ''));
      const others = [read, read, wide, '{ nope }', '{', to(' '), 'subscription { __typename }'];
      let seed = 7;
      const random = (below) => {
        seed = (seed * 48271) % 2147483647;
        return seed % below;
      };
      for (let round = 0; round < 6; round += 1) {
        const names = Array.from({ length: 8 }, (_, at) => (random(3) ? '' : `N${round}-${at}`));
        const batch = names.map((name) => (name ? to(name) : others[random(others.length)]));
        let expected = stored();
        const answers = await send([wide, read, ...batch], round % 2 ? keyed(`k${round}`) : {});
        for (const [index, query] of [wide, read, ...batch].entries()) {
          const { data, errors } = answers[index];
          expected = names[index - 2] || expected;
          if (query === read) expect([errors, data.template.name]).toEqual([undefined, expected]);
          if (query === wide) expect([errors, data]).toEqual([undefined, plain]);
        }
        expect(stored()).toBe(expected);
      }
    },
  );
});

test('a key in quotes is the key without them', async () => {
  const started = await start();
  const { to } = renaming(started);
  const send = (key) => started.query(to('A'), {}, keyed(key));
  const pairs = [
    ['"k-1"', 'k-1'],
    ['k-2', '"k-2"'],
    ['a"\\b', '"a\\"\\\\b"'],
    ['x'.repeat(255), `"${'x'.repeat(255)}"`],
    ['"\\"k-1\\""', '"\\"k-1\\""'],
  ];
  for (const pair of pairs) await Promise.all(pair.map(send));
  expect(writes(started.asm)).toHaveLength(pairs.length);
  for (const key of ['""', `"${'x'.repeat(256)}"`])
    expect((await send(key)).codes).toEqual(['BAD_USER_INPUT']);
});

test('a query after a replayed mutation sees its write', async () => {
  const started = await startGated();
  const { to, read } = renaming(started);
  const write = { query: to('A'), extensions: { idempotencyKey: 'k' } };
  const held = started.hold(/^GET .*ServiceTemplate\//);
  const first = started.post('/graphql', write);
  await vi.waitFor(() => expect(held.waiting).toHaveLength(1), 10_000);
  const repeat = started.post('/graphql', [{ query: read }, write, { query: read }]);
  await vi.waitFor(() => expect(held.waiting).toHaveLength(2), 10_000);
  held.open();
  await first;
  const [before, , after] = await (await repeat).json();
  expect(before.data.template.name).not.toBe('A');
  expect(after.data.template.name).toBe('A');
});

test('a plugin that holds an operation up does not change the order', async () => {
  const asm = await simulate();
  const [{ username, password }] = asm.accounts;
  const gateway = createGateway({
    asmUrl: asm.url,
    asmUsername: username,
    asmPassword: password,
    writeTokens: [WRITE_TOKEN],
    drainMs: 0,
    logStream: { write: () => undefined },
    plugins: [{ onParams: ({ params }) => sleep(params.query.includes('"A"') ? 50 : 0) }],
  });
  const client = clientOf(await serve(gateway.handle), bearer(WRITE_TOKEN));
  const { send, to, read, stored } = renaming({ asm, ...client });
  const answers = await send([to('A'), read, to('B')]).finally(gateway.close);
  expect([answers[1].data.template.name, stored()]).toEqual(['A', 'B']);
});
