import { describe, expect, it } from 'vitest';
import { startSeveral } from '../support/appliances.js';
import { READ_TOKEN, reads } from '../support/gateway.js';
import { bearer } from '../support/http.js';

const idOf = (key, type, refId) => Buffer.from(`${key}/${type}:${refId}`).toString('base64');
const DOWN = { kind: 'status', status: 503, path: /./ };

/** All ids collide, but for one device that only west has. */
async function start(settings = {}, keys = ['east', 'west']) {
  const options = Object.fromEntries(keys.map((key) => [key, {}]));
  const client = await startSeveral(options, { asmRetries: 0, ...settings });
  const { devices } = client.asms.west.estate;
  const [shared] = devices;
  devices.push({ ...shared, refId: 'only-west', serviceTag: 'WEST001', displayName: 'lonely' });
  const ask = async (query, extensions = {}) =>
    (await client.post('/graphql', { query, extensions })).json();
  return { ...client, shared, ask };
}

describe('one entity among several appliances', () => {
  it('is read only where its global id says', async () => {
    const { data, asms, shared } = await start();
    const id = idOf('west', 'Device', shared.refId);
    expect(await data(`{ device(id: "${id}") { id } node(id: "${id}") { id } }`)).toEqual({
      device: { id },
      node: { id },
    });
    expect(asms.east.calls).toEqual([]);
    const ids = [id, idOf('east', 'Device', shared.refId)];
    const { nodes } = await data(`{ nodes(ids: ${JSON.stringify(ids)}) { id } }`);
    expect(nodes).toEqual(ids.map((id) => ({ id })));
  });

  it('is found by a bare id or tag, unless two have it', async () => {
    const { data, query, shared } = await start();
    const id = idOf('west', 'Device', 'only-west');
    expect(
      await data(`{ a: device(id: "only-west") { id } b: device(serviceTag: "WEST001") { id }
        c: node(id: "only-west") { id } d: device(id: "none") { id } }`),
    ).toEqual({ a: { id }, b: { id }, c: { id }, d: null });
    const { errors } = await query(`{ device(serviceTag: "${shared.serviceTag}") { id }
      node(id: "${shared.refId}") { id } }`);
    expect(errors.map(({ message }) => /: east, west\./.test(message))).toEqual([true, true]);
  });

  it('costs no call if one mirror has it', async () => {
    const { data, query } = await start({ mirrorIntervalMs: 60_000 });
    await data('{ search(text: "x", types: [DEVICE]) { path } }');
    const answer = await query('{ device(serviceTag: "WEST001") { appliance { key } } }');
    expect(answer).toMatchObject({ calls: 0, data: { device: { appliance: { key: 'west' } } } });
  });

  it('is searched for with one ranking', async () => {
    const { data, asms } = await start();
    asms.east.estate.devices[0].displayName = 'lonely too';
    const hits = (first) =>
      data(`{ search(text: "lonely", first: ${first}, types: [DEVICE]) {
        value node { ... on Device { appliance { key } } } } }`);
    const best = { value: 'lonely', node: { appliance: { key: 'west' } } };
    const next = { value: 'lonely too', node: { appliance: { key: 'east' } } };
    expect([await hits(5), await hits(1)]).toEqual([{ search: [best, next] }, { search: [best] }]);
  });
});

describe('`appliance`', () => {
  it('chooses for what needs one, wherever it is given', async () => {
    const { ask, post, gateway, asms } = await start();
    const query = '{ appliance { key } settings { timeZone { __typename } } }';
    expect((await ask(query)).errors[0].message).toMatch(/Name it with `appliance`: east, west/);
    const answers = [
      await ask(query, { appliance: 'west' }),
      await (await post('/graphql?appliance=west', { query })).json(),
      await gateway.execute({ query, appliance: 'west' }),
    ];
    for (const { data, errors } of answers)
      expect([errors, data.appliance.key]).toEqual([undefined, 'west']);
    expect(asms.east.calls).toEqual([]);
    expect((await ask(query, { appliance: 'north' })).errors[0]).toMatchObject({
      message: expect.stringContaining('east, west'),
      extensions: { code: 'BAD_USER_INPUT' },
    });
  });

  it('limits an export, which is never partial', async () => {
    const { post } = await start();
    const query = '{ devices { nodes { refId } } }';
    expect(await (await post('/export?appliance=west', { query })).text()).toContain('only-west');
    expect(await (await post('/export?appliance=east', { query })).text()).not.toContain('only-');
    const refused = await post('/export?partial=true', { query });
    expect([refused.status, await refused.text()]).toEqual([400, expect.stringMatching(/never/)]);
  });
});

describe('an appliance that is down', () => {
  const FIND = '{ device(serviceTag: "WEST001") { name } }';

  it.each([DOWN, { kind: 'hang', path: /./ }])(
    'is listed all the same: $kind',
    { tags: 'heavy' },
    async (fault) => {
      const { data, asms } = await start({ deadlineMs: 2000 });
      await data(`{ node(id: "${idOf('west', 'Device', 'only-west')}") { id } }`);
      asms.east.injectFault(fault);
      expect((await data('{ appliances { key reachable product } }')).appliances).toEqual([
        { key: 'east', reachable: false, product: 'UNKNOWN' },
        { key: 'west', reachable: true, product: 'ASM' },
      ]);
    },
  );

  it('is named, at the root, below a row and when it is asked alone', async () => {
    const { ask, asms, shared } = await start();
    asms.east.injectFault({ ...DOWN, path: /Settings|TimeZone|NTP/i });
    const below = await ask('{ appliances { settings { ntp { __typename } } } }');
    asms.east.injectFault(DOWN);
    const byId = await ask(`{ nodes(ids: ["${idOf('east', 'Device', shared.refId)}"]) { id } }`);
    for (const { errors } of [below, byId, await ask(FIND), await ask(FIND, { appliance: 'east' })])
      expect(errors).toMatchObject([
        {
          message: expect.stringMatching(/^Appliance east: [^:]/),
          extensions: { appliance: 'east' },
        },
      ]);
  });

  it('is left out of all of a partial answer, and nothing is read twice', async () => {
    const { ask, asms } = await start({ cacheTtlMs: 0 }, ['east', 'west', 'north']);
    const query = `{ device(serviceTag: "WEST001") { name }
      devices(first: 3) { totalCount nodes { name } } networks { totalCount nodes { id } } }`;
    const alone = await ask(query, { appliance: 'west' });
    for (const key of ['east', 'north']) asms[key].injectFault({ ...DOWN, path: '/ManagedDevice' });
    asms.west.resetCalls();
    const { data, errors, extensions } = await ask(query, { partial: true });
    expect([errors, extensions.asm.missing]).toEqual([undefined, ['east', 'north']]);
    expect(data).toEqual(alone.data);
    expect(reads(asms.west)).toEqual([...new Set(reads(asms.west))]);
  });

  it('is given up before the deadline if it hangs', { tags: 'heavy' }, async () => {
    const { ask, asms, shared } = await start({ deadlineMs: 3000 });
    await ask(FIND);
    asms.east.injectFault({ kind: 'hang' });
    const { data, errors, extensions } = await ask(
      `{ device(serviceTag: "${shared.serviceTag}") { refId }
        node(id: "${idOf('east', 'Network', '1')}") { id } }`,
      { partial: true },
    );
    expect([data.device.refId, extensions.asm.missing]).toEqual([shared.refId, ['east']]);
    expect(errors).toMatchObject([{ extensions: { code: 'ASM_TIMEOUT', appliance: 'east' } }]);
  });

  it('is left out if it hangs below a row', { tags: 'heavy' }, async () => {
    const { ask, asms } = await start({ deadlineMs: 3000 });
    const query =
      '{ deployments { totalCount nodes { appliance { settings { ntp { __typename } } } } } }';
    const alone = await ask(query, { appliance: 'west' });
    asms.east.injectFault({ kind: 'hang', path: /NTP/i });
    const { data, errors, extensions } = await ask(query, { partial: true });
    expect([data, errors, extensions.asm.missing]).toEqual([alone.data, undefined, ['east']]);
  });

  it('is not left out for a refusal, or if all are down', async () => {
    const { ask, asms } = await start();
    expect((await ask(FIND, { partial: true })).extensions.asm.missing).toEqual([]);
    const search = '{ search(text: "x", types: [NETWORK]) { path } }';
    asms.east.injectFault({ kind: 'status', status: 403, path: '/Network' });
    const refused = await ask(search, { partial: true });
    for (const asm of Object.values(asms)) {
      asm.clearFaults();
      asm.injectFault(DOWN);
    }
    for (const { data, extensions } of [refused, await ask(search, { partial: true })])
      expect([data.search, extensions.asm.missing]).toEqual([null, []]);
  });

  it('is missing only from those answers of a batch that it fails, and from no deferred part', async () => {
    const { post, asms } = await start();
    asms.east.injectFault({ ...DOWN, path: '/ManagedDevice' });
    const batch = [{ query: FIND }, { query: '{ search(text: "x", types: [NETWORK]) { path } }' }];
    const answers = await (await post('/graphql?partial=true', batch)).json();
    expect(answers.map(({ extensions }) => extensions.asm.missing)).toEqual([['east'], []]);
    const headers = { accept: 'multipart/mixed, application/json' };
    const query = `{ __typename ... @defer ${FIND} }`;
    const text = await (await post('/graphql?partial=true', { query }, { headers })).text();
    expect(text).toMatch(/"lonely".*"missing":\["east"\]/);
  });

  it('does not use up the cost limit with the run that it failed', async () => {
    const query = `{ search(text: "e", first: 20, types: [NETWORK]) { path } ${FIND.slice(1)}`;
    const { ask, asms } = await start({ maxCost: 30 });
    asms.east.injectFault({ ...DOWN, path: '/ManagedDevice' });
    expect((await ask(query, { partial: true })).errors).toBeUndefined();
  });
});

describe('kept answers', () => {
  const QUERY = '{ search(text: "lonely", types: [DEVICE]) { value } }';

  it('are of one scope, and never partial', async () => {
    const { url, asms } = await start({ mirrorIntervalMs: 60_000 });
    const get = (scope = '', headers = {}) =>
      fetch(`${url}/graphql?query=${encodeURIComponent(QUERY)}${scope}`, {
        headers: { ...bearer(READ_TOKEN), ...headers },
      });
    const found = async (scope?) => (await (await get(scope)).json()).data.search?.length;
    const hits = async () => {
      const text = await (await fetch(`${url}/metrics`, { headers: bearer(READ_TOKEN) })).text();
      return Number(/kept_answer_lookups_total{outcome="hit"} (\d+)/.exec(text)?.[1] ?? 0);
    };
    asms.west.injectFault({ kind: 'status', status: 500, path: '/ManagedDevice' });
    for (let round = 0; round < 3; round += 1) expect(await found('&partial=true')).toBe(0);
    expect((await get('&partial=true')).headers.get('etag')).toBeNull();
    expect([await found(), await hits()]).toEqual([undefined, 0]);
    asms.west.clearFaults();
    await expect.poll(found, { timeout: 10_000 }).toBe(1);
    expect([await found(), await found('&appliance=east'), await found()]).toEqual([1, 0, 1]);
    expect(await hits()).toBeGreaterThan(0);
    const etag = (await get()).headers.get('etag');
    expect((await get('', { 'if-none-match': etag })).status).toBe(304);
  });
});

describe('subscriptions', () => {
  const HEALTH = (args = '') =>
    `subscription { deviceHealthChanged${args} { refId appliance { key } device { id } } }`;

  it('report health on all, with each change marked', async () => {
    const { subscribe, asms } = await start();
    const events = await subscribe(HEALTH());
    const count = asms.east.estate.devices.length + asms.west.estate.devices.length;
    expect((await events.next()).data.deviceHealthChanged).toHaveLength(count);
    for (const key of ['west', 'east']) {
      const { refId } = asms[key].estate.devices.pop();
      expect((await events.next()).data.deviceHealthChanged).toEqual([
        { refId, appliance: { key }, device: null },
      ]);
    }
  });

  it('watch devices by global and bare ids', async () => {
    const { subscribe, shared } = await start();
    const ids = ['east', 'west'].map((key) => idOf(key, 'Device', shared.refId));
    const events = await subscribe(HEALTH(`(ids: ${JSON.stringify([...ids, 'only-west'])})`));
    const { deviceHealthChanged } = (await events.next()).data;
    expect(deviceHealthChanged.map(({ device }) => device.id).sort()).toEqual(
      [...ids, idOf('west', 'Device', 'only-west')].sort(),
    );
    const unclear = await subscribe(HEALTH(`(ids: ["${shared.refId}"])`));
    expect((await unclear.next()).errors[0].message).toMatch(/east, west/);
  });

  it('name one that is down, or do without it', async () => {
    const { subscribe, post, asms } = await start();
    asms.east.injectFault(DOWN);
    expect((await (await subscribe(HEALTH())).next()).errors[0].extensions.appliance).toBe('east');
    const headers = { accept: 'text/event-stream' };
    const { body } = await post('/graphql?partial=true', { query: HEALTH() }, { headers });
    let text = '';
    for await (const chunk of body.pipeThrough(new TextDecoderStream())) {
      text += chunk;
      if (text.includes('"missing"')) break;
    }
    expect(text).toMatch(/only-west.*"missing":\["east"\]/);
  });

  it('follow a deployment where it is', async () => {
    const { subscribe, asms } = await start();
    const [{ id: refId }] = asms.east.estate.deployments;
    const first = async (id) =>
      (await subscribe(`subscription { deploymentChanged(id: "${id}") { id } }`)).next();
    const id = idOf('east', 'Deployment', refId);
    expect((await first(id)).data.deploymentChanged).toEqual({ id });
    expect((await first(refId)).errors[0].message).toMatch(/east, west/);
    asms.west.estate.deployments.shift();
    expect((await first(refId)).data.deploymentChanged).toEqual({ id });
    expect((await first('none')).data).toEqual({ deploymentChanged: null });
  });
});
