import { getIntrospectionQuery } from 'graphql';
import { expect, onTestFinished, test, vi } from 'vitest';
import { READ_TOKEN, reads, start } from '../support/gateway.js';
import { bearer } from '../support/http.js';

const nest = (times, open, core, close) => open.repeat(times) + core + close.repeat(times);
const numbered = (times, make) =>
  Array.from({ length: times }, (_, index) => make(index)).join(' ');
const FILTERED = 'query ($filter: DeviceFilter) { devices(filter: $filter) { totalCount } }';
const limitOf = ({ errors }) => [errors[0].extensions.code, errors[0].extensions.limit?.name];

test.each([
  ['GATEWAY_MAX_REQUEST_BYTES', `{ __typename } # ${'x'.repeat(1 << 20)}`],
  ['GATEWAY_MAX_TOKENS', `${'\n'.repeat(200_000)}{ nothing }`],
  ['GATEWAY_MAX_TOKENS', `{ ${numbered(4000, (index) => `a${index}: __typename`)} }`],
  ['GATEWAY_MAX_DEPTH', `{ device(id: "x") { ${nest(8, 'server { device {', 'name', '} }')} } }`],
  [
    'GATEWAY_MAX_DEPTH',
    `{ device(id: "x") { ...F0 } } ${numbered(8, (index) => `fragment F${index} on Device { server { device { ...F${index + 1} } } }`)} fragment F8 on Device { name }`,
  ],
  [
    'GATEWAY_MAX_ALIASES',
    `{ ${numbered(101, (index) => `a${index}: device(id: "${index}") { name }`)} }`,
  ],
  ['GATEWAY_MAX_ALIASES', `{ device(id: "x") { ${'name '.repeat(5000)} } }`],
  [
    'GATEWAY_MAX_FILTER_DEPTH',
    `{ devices(filter: ${nest(13, '{ not: ', '{}', '}')}) { totalCount } }`,
  ],
  ['GATEWAY_MAX_FILTER_DEPTH', FILTERED, { filter: JSON.parse(nest(1000, '{"not":', '{}', '}')) }],
  ['GATEWAY_MAX_FILTER_CONDITIONS', FILTERED, { filter: { or: Array(2001).fill({}) } }],
  [
    'GATEWAY_MAX_COST',
    'query ($n: Int = 1000) { templates(first: $n) { nodes { deployments(first: $n) { nodes { name id } } } } }',
  ],
  [
    'GATEWAY_MAX_COST',
    `{ ...F0 } ${numbered(40, (index) => `fragment F${index} on Query { ...F${index + 1} ...F${index + 1} }`)} fragment F40 on Query { __typename }`,
  ],
])('%s refuses before any ASM call (%#)', async (name, document, variables) => {
  const { asm, query } = await start();
  expect(limitOf(await query(document, variables))).toEqual(['LIMIT_EXCEEDED', name]);
  expect(asm.callCount).toBe(0);
});

test('real use passes the default limits', { tags: 'heavy' }, async () => {
  const { data } = await start({ size: { devices: 1200 } });
  expect(
    (await data(getIntrospectionQuery({ descriptions: true, inputValueDeprecation: true })))
      .__schema.types.length,
  ).toBeGreaterThan(100);
  const wide =
    '{ devices(first: 1000) { edges { cursor node { id name model health chassis { name ioms { model } } deployments { name status template { name } } } } } }';
  expect((await data(wide)).devices.edges).toHaveLength(1000);
});

test.each([
  [
    'GATEWAY_MAX_ASM_CALLS',
    { maxAsmCalls: 3 },
    '{ chassisList { nodes { sensorLog { message } } } }',
  ],
  [
    'ASM_MAX_QUEUE',
    { asmMaxConcurrency: 1, asmMaxQueue: 2 },
    '{ chassisList { nodes { sensorLog { message } } } }',
  ],
  ['ASM_MAX_BODY_BYTES', { asmMaxBodyBytes: 500 }, '{ servers { nodes { name } } }'],
  [
    'GATEWAY_MAX_COST',
    { maxCost: 30 },
    '{ deployments(first: 1) { nodes { components { resources { parameters { name value } } } } } }',
  ],
])('%s stops a request while it runs', async (name, settings, document) => {
  const { query } = await start({}, settings);
  const answer = await query(document);
  expect(limitOf(answer)).toEqual(['LIMIT_EXCEEDED', name]);
  expect(answer.calls).toBeGreaterThan(0);
});

test('the deadline ends a request, keeps what was read, and cancels the rest', {
  tags: 'heavy',
}, async () => {
  const { asm, query } = await start({}, { deadlineMs: 2000 });
  asm.injectFault({ kind: 'hang', path: '/Chassis' });
  const answer = await query('{ chassisList { totalCount } devices { totalCount } }');
  expect([...limitOf(answer), answer.data.devices]).toEqual([
    'LIMIT_EXCEEDED',
    'GATEWAY_DEADLINE_MS',
    { totalCount: 120 },
  ]);
  await vi.waitFor(() => expect(asm.calls.filter((call) => call.aborted)).toHaveLength(1), 10_000);
});

test('each caller has a rate of its own', async () => {
  const { query, as } = await start({}, { maxRequestsPerMinute: 2 });
  const answers = [
    await query('{ __typename }'),
    await query('{ __typename }'),
    await query('{ __typename }'),
  ];
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 429]);
  expect(limitOf(answers[2])).toEqual(['LIMIT_EXCEEDED', 'GATEWAY_MAX_REQUESTS_PER_MINUTE']);
  expect((await as(bearer(READ_TOKEN)).query('{ __typename }')).status).toBe(200);
});

test('a caller is let in again once its Retry-After has passed, and refusals do not count', async () => {
  const { query } = await start({}, { maxRequestsPerMinute: 2 });
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const after = async (seconds) => {
    vi.setSystemTime(Date.now() + seconds * 1000);
    const { status, headers } = await query('{ __typename }');
    return headers.get('retry-after') ?? status;
  };
  const answers = [];
  for (const seconds of [0, 10, 10, 39, 1, 0, 0]) answers.push(await after(seconds));
  expect(answers).toEqual([200, 200, '40', '1', 200, 200, '60']);
});

const HEAVY = '{ devices(first: 120) { nodes { defaultTemplate { name } } } }';

test('a heavy caller does not starve another', { tags: 'heavy' }, async () => {
  const { asm, data, as } = await start({ behaviour: { latencyMs: 20 } }, { asmMaxConcurrency: 1 });
  const heavy = data(HEAVY);
  await vi.waitFor(() => expect(asm.callCount).toBeGreaterThan(3), 10_000);
  // The heavy caller has this very call at the end of its own queue.
  const { refId } = asm.estate.devices.at(-1);
  await as(bearer(READ_TOKEN)).data(`{ device(id: "${refId}") { defaultTemplate { name } } }`);
  await heavy;
  expect(reads(asm).indexOf(`/ServiceTemplate/device/${refId}`)).toBeLessThan(100);
});

test('a client that disconnects cancels its reads, but not those that it shares', {
  tags: 'heavy',
}, async () => {
  const { asm, query, data, url } = await start(
    { behaviour: { latencyMs: 100 } },
    { asmMaxConcurrency: 2 },
  );
  const abandon = async (document, calls) => {
    const controller = new AbortController();
    const running = query(document, {}, { signal: controller.signal }).catch(() => undefined);
    await vi.waitFor(() => expect(asm.callCount).toBeGreaterThanOrEqual(calls), {
      timeout: 10_000,
      interval: 5,
    });
    controller.abort();
    await running;
  };
  await abandon(HEAVY, 4);
  await vi.waitFor(
    async () =>
      expect(await (await fetch(`${url}/metrics`)).text()).toMatch(/in_flight 0[\s\S]*queued 0/),
    10_000,
  );
  expect(asm.callCount).toBeLessThan(60);

  asm.resetCalls();
  asm.behaviour.latencyMs = 500;
  const [, stayed] = await Promise.all([
    abandon('{ devices { totalCount } }', 1),
    data('{ devices { totalCount } }'),
  ]);
  expect(stayed.devices.totalCount).toBe(120);
});
