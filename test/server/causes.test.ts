import { SpanStatusCode, trace } from '@opentelemetry/api';
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-base';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { startGated } from '../support/gate.js';
import { start, WRITE_TOKEN } from '../support/gateway.js';
import { bearer, serve } from '../support/http.js';
import { serveWithSockets, socketTo } from '../support/websocket.js';

const DEVICES = '{ devices { nodes { name } } }';
const HEALTH = 'subscription { deviceHealthChanged { refId } }';
const until = (check) => vi.waitFor(check, 20_000);

function recordSpans() {
  const exporter = new InMemorySpanExporter();
  const spanProcessors = [new SimpleSpanProcessor(exporter)];
  trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors }));
  onTestFinished(() => trace.disable());
  return () => exporter.getFinishedSpans();
}

const metricsOf = async ({ url }) =>
  (await fetch(`${url}/metrics`, { headers: bearer(WRITE_TOKEN) })).text();
const errorsIn = (metrics) => metrics.match(/^asm_gateway_errors_total.*/gm) ?? [];

const overHttp =
  (path, query, accept) =>
  async ({ post }, signal) =>
    (await post(path, { query }, { signal, headers: { accept } })).text();
const overSocket =
  (query, leave) =>
  async ({ gateway }, signal) => {
    const socket = socketTo(await serveWithSockets(gateway), bearer(WRITE_TOKEN));
    const results = socket.open(query);
    signal.onabort = () => leave(results, socket);
    await results.next();
  };

describe('a client that leaves is no error in the log, the metrics or the trace', () => {
  test.each([
    ['a query', 'aborted', overHttp('/graphql', DEVICES, 'application/json')],
    ['an export', 'aborted', overHttp('/export', DEVICES, 'text/csv')],
    [
      'a deferred part',
      expect.anything(),
      overHttp('/graphql', `{ __typename ... @defer ${DEVICES} }`, 'multipart/mixed'),
    ],
    ['a subscription over SSE', 200, overHttp('/graphql', HEALTH, 'text/event-stream')],
    ['a query on a socket', 'aborted', overSocket(DEVICES, (results) => results.return())],
    ['a subscription on a socket', 200, overSocket(HEALTH, (results) => results.return())],
    ['a whole socket', 200, overSocket(HEALTH, (_, socket) => socket.terminate())],
    ['execute', 'aborted', ({ gateway }, signal) => gateway.execute({ query: DEVICES, signal })],
  ])('%s', async (_, status, ask) => {
    const spans = recordSpans();
    const started = await startGated();
    const { waiting } = started.hold(/ManagedDevice/);
    const controller = new AbortController();
    ask(started, controller.signal).catch(() => undefined);
    await until(() => expect(waiting).not.toEqual([]));
    const before = started.logs.length;
    controller.abort();
    await until(() =>
      expect(started.logs.slice(before)).toMatchObject([{ msg: 'request', status }]),
    );
    expect(JSON.stringify(started.logs)).not.toMatch(/error|ASM_UNAVAILABLE/);
    const metrics = await metricsOf(started);
    expect(errorsIn(metrics)).toEqual([]);
    expect(metrics).not.toMatch(/status="(none|5\d\d)"/);
    expect(spans().filter((span) => span.status.code === SpanStatusCode.ERROR)).toEqual([]);
  });
});

test('an outage of ASM has its cause in answers, exports, readiness, logs, metrics and spans', {
  tags: 'heavy',
}, async () => {
  const spans = recordSpans();
  const started = await start();
  await started.asm.close();
  const extensions = { code: 'ASM_UNAVAILABLE', cause: 'APPLIANCE' };
  expect((await started.query(DEVICES)).errors).toMatchObject([{ extensions }]);
  const exported = await started.post('/export', { query: DEVICES });
  expect([exported.status, await exported.json()]).toMatchObject([
    503,
    { errors: [{ extensions }] },
  ]);
  expect(await (await fetch(`${started.url}/readyz`)).json()).toMatchObject(extensions);
  expect(started.logs[0]).toMatchObject({ errors: ['ASM_UNAVAILABLE'], causes: ['APPLIANCE'] });
  expect(spans().at(-1).attributes).toMatchObject({ 'asm.cause': 'APPLIANCE' });
  await started.query('{ nothing }');
  expect(errorsIn(await metricsOf(started))).toEqual([
    'asm_gateway_errors_total{code="ASM_UNAVAILABLE",cause="APPLIANCE"} 2',
    'asm_gateway_errors_total{code="BAD_USER_INPUT"} 1',
  ]);
});

test('an issuer that is down is not blamed on ASM', async () => {
  const oidcIssuer = await serve((_, response) => response.writeHead(500).end());
  const { as } = await start({}, { oidcIssuer, oidcAudience: 'gateway' });
  const part = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
  const token = `${part({ alg: 'RS256' })}.${part({ iss: oidcIssuer })}.AAAA`;
  expect(await as(bearer(token)).query(DEVICES)).toMatchObject({
    status: 503,
    errors: [{ extensions: { code: 'ASM_UNAVAILABLE', cause: 'ISSUER' } }],
  });
});

test('a shutdown is not blamed on ASM, by a subscription or by a query that it cuts off', async () => {
  const { gateway, hold, query, subscribe } = await startGated();
  const { waiting } = hold(/ManagedDevice|Network/);
  const answers = [
    query('{ networks { totalCount } }'),
    subscribe(HEALTH).then(({ next }) => next()),
  ];
  await until(() => expect(waiting).toHaveLength(2));
  await gateway.close();
  for (const answer of [...answers, gateway.execute({ query: DEVICES })])
    expect((await answer).errors).toMatchObject([
      { extensions: { code: 'ASM_UNAVAILABLE', cause: 'SHUTDOWN' } },
    ]);
});
