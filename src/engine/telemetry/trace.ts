import {
  type Context,
  context,
  createTraceState,
  isSpanContextValid,
  type Span,
  SpanKind,
  SpanStatusCode,
  trace,
} from '@opentelemetry/api';
import type { OperationDefinitionNode } from 'graphql';
import type { CallEvent } from '../../asm/http/channel.js';
import type { Failures } from './failures.js';

const TRACEPARENT = /^(?!ff)[\da-f]{2}-([\da-f]{32})-([\da-f]{16})-([\da-f]{2})(-|$)/;

const tracer = () => trace.getTracer('asm-gateway');

/** The parent: the host's active span if it is in the caller's trace, or else the caller's span. */
function parentOf(headers: Pick<Headers, 'get'>): Context {
  const active = context.active();
  const [, traceId, spanId = '', flags = ''] =
    TRACEPARENT.exec(headers.get('traceparent') ?? '') ?? [];
  if (!traceId || trace.getSpanContext(active)?.traceId === traceId) return active;
  const traceState = createTraceState(headers.get('tracestate') ?? undefined);
  const remote = {
    traceId,
    spanId,
    traceFlags: Number.parseInt(flags, 16),
    traceState,
    isRemote: true,
  };
  return isSpanContextValid(remote) ? trace.setSpanContext(active, remote) : active;
}

function fail(span: Span, type: string): void {
  span.setStatus({ code: SpanStatusCode.ERROR }).setAttribute('error.type', type);
}

/** The spans of one request. They hold no document, variable, path or message. */
export class Trace {
  readonly #parent: Context;
  readonly #spans: Span[] = [];
  #operations = 0;

  constructor(headers: Pick<Headers, 'get'>) {
    this.#parent = parentOf(headers);
  }

  get id(): string | undefined {
    const found = this.#spans[0]?.spanContext() ?? trace.getSpanContext(this.#parent);
    return found && isSpanContextValid(found) ? found.traceId : undefined;
  }

  /** The first span begins before its operation is known, so that it covers the caller's login. */
  begin(): Span {
    return this.#spans[0] ?? this.#open();
  }

  operation({ operation, name }: OperationDefinitionNode): void {
    const span = this.#operations === 0 ? this.begin() : this.#open();
    const given = name?.value.slice(0, 100);
    this.#operations += 1;
    span.updateName(given ? `${operation} ${given}` : operation);
    span.setAttributes({ 'graphql.operation.type': operation, 'graphql.operation.name': given });
  }

  call({ method, collection, status, ms }: CallEvent, appliance: string | undefined): void {
    const parent = this.begin();
    if (!parent.isRecording()) return;
    const endedAt = performance.now();
    const attributes = {
      'http.request.method': method,
      'http.response.status_code': typeof status === 'number' ? status : undefined,
      'asm.collection': collection,
      'asm.appliance': appliance,
    };
    const span = tracer().startSpan(
      `${method} /${collection}`,
      { kind: SpanKind.CLIENT, startTime: endedAt - ms, attributes },
      trace.setSpan(this.#parent, parent),
    );
    if (status === null || (status !== 'aborted' && status >= 400))
      fail(span, String(status ?? 'no answer'));
    span.end(endedAt);
  }

  end({ kinds: [first] }: Failures): void {
    for (const span of this.#spans) {
      if (first) fail(span, first.code);
      if (first?.cause) span.setAttribute('asm.cause', first.cause);
      span.end();
    }
  }

  #open(): Span {
    const span = tracer().startSpan('GraphQL Operation', { kind: SpanKind.SERVER }, this.#parent);
    this.#spans.push(span);
    return span;
  }
}
