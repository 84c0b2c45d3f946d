import { SpanStatusCode, trace } from '@opentelemetry/api';
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-base';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startSeveral } from '../support/appliances.js';
import { start } from '../support/gateway.js';
import { basic } from '../support/http.js';

const TRACE = '4bf92f3577b34da6a3ce929d0e0e4736';
const PARENT = '00f067aa0ba902b7';
const traceparent = `00-${TRACE}-${PARENT}-01`;

function recording() {
  const exporter = new InMemorySpanExporter();
  const spanProcessors = [new SimpleSpanProcessor(exporter)];
  trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors }));
  onTestFinished(() => trace.disable());
  return (count) =>
    vi.waitFor(() => {
      expect(exporter.getFinishedSpans()).toHaveLength(count);
      return exporter.getFinishedSpans();
    });
}

test('an operation and each of its calls have a span in the trace of the caller, with no data', async () => {
  const finished = recording();
  const { asm, as, logs } = await start({}, { asmLogin: 'signed' });
  const [account] = asm.accounts;
  const { refId } = asm.estate.devices[0];
  const { calls } = await as({ ...basic(account), traceparent }).query(
    'query Find($id: ID) { device(id: $id) { name } }',
    { id: refId },
  );
  const spans = await finished(calls + 1);
  const { spanId } = spans.at(-1).spanContext();
  expect(
    spans.map((span) => [span.name, span.spanContext().traceId, span.parentSpanContext.spanId]),
  ).toEqual([
    ['POST /Authenticate', TRACE, spanId],
    ['GET /ManagedDevice', TRACE, spanId],
    ['query Find', TRACE, PARENT],
  ]);
  const told = JSON.stringify(
    spans.map(({ attributes, events, status }) => [attributes, events, status]),
  );
  for (const hidden of [refId, account.password, account.username])
    expect(told).not.toContain(hidden);
  expect(logs.map(({ traceId }) => traceId)).toEqual([TRACE, TRACE]);
});

test('a failure marks its spans, and an export and execute have them too', async () => {
  const finished = recording();
  const { asm, post, gateway } = await start({}, { asmRetries: 0, asmLogin: 'signed' });
  await (await post('/export', { query: 'query Rows { networks { nodes { name } } }' })).text();
  const exported = [...(await finished(asm.callCount + 1))];
  expect(exported.at(-1).name).toBe('query Rows');
  asm.injectFault({ kind: 'status', path: '/Network' });
  await gateway.execute({ query: '{ networks { totalCount } }', headers: { traceparent } });
  const failed = (await finished(exported.length + 2)).slice(-2);
  expect(failed.map(({ status, attributes }) => [status.code, attributes['error.type']])).toEqual([
    [SpanStatusCode.ERROR, '500'],
    [SpanStatusCode.ERROR, 'ASM_ERROR'],
  ]);
  expect(failed[1].spanContext().traceId).toBe(TRACE);
});

test('with several appliances, the span of a call names its own', async () => {
  const finished = recording();
  const { asms, post } = await startSeveral(undefined, { own: { west: { login: 'signed' } } });
  await (await post('/graphql?appliance=west', { query: '{ networks { totalCount } }' })).text();
  const spans = await finished(asms.west.callCount + 1);
  expect(spans.at(-2).attributes['asm.appliance']).toBe('west');
});

test('with no SDK, the log still has the id of a well-formed traceparent', async () => {
  const { query, logs } = await start();
  for (const given of [traceparent, 'nonsense', `00-${'0'.repeat(32)}-${PARENT}-01`])
    await query('{ __typename }', {}, { headers: { traceparent: given } });
  await vi.waitFor(() =>
    expect(logs.map(({ traceId }) => traceId)).toEqual([TRACE, undefined, undefined]),
  );
});
