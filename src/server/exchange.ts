import { randomUUID } from 'node:crypto';
import { Headers, Request } from '@whatwg-node/fetch';
import { RequestState } from '../engine/request/state.js';
import type { Runtime } from '../engine/runtime.js';
import { READ_RIGHTS } from '../schema/rights.js';
import type { Proxies } from './forwarded.js';

/** A request as a host hands it over. */
export interface Arrival {
  method: string;
  /** The path and query. */
  target: string;
  /** The same as the client sent it, if the host has taken a prefix off. */
  originalTarget?: string | undefined;
  headers: HeadersInit;
  /** The address of the connection's other end. */
  peer: string | undefined;
  httpVersion?: string;
  /** Undefined if the body has more than `maxBytes`. */
  readBody?(maxBytes: number): Promise<Uint8Array | undefined>;
}

/** What is the same for every request to one gateway. */
export interface Site {
  runtime: Runtime;
  proxies: Proxies;
  basePath: string;
}

const PROBES = ['/healthz', '/readyz', '/metrics'] as const;
const ROUTES = ['/', '/graphql', '/export', ...PROBES] as const;
export type RouteName = (typeof ROUTES)[number] | 'other';

function withoutPrefix(target: string, prefix: string): string {
  if (!prefix || !target.startsWith(prefix)) return target;
  const rest = target.slice(prefix.length);
  if (rest.startsWith('/')) return rest;
  return rest === '' || rest.startsWith('?') ? `/${rest}` : target;
}

/** One request on its way through the server, by any way in. */
export class Exchange {
  readonly state: RequestState;
  readonly host: string;
  readonly route: RouteName;
  /** It has no body until that has been read within the limit. */
  request: Request;
  /** For whatever response it gets. */
  readonly responseHeaders: Record<string, string>;
  readonly #startedAt = performance.now();

  constructor(
    { runtime, proxies, basePath }: Site,
    readonly arrival: Arrival,
  ) {
    const headers = new Headers(arrival.headers);
    const { address, host } = proxies.clientOf(arrival.peer ?? 'unknown', headers);
    const givenId = headers.get('x-request-id') ?? '';
    const id = /^[\w.-]{1,64}$/.test(givenId) ? givenId : randomUUID();
    const stranger = {
      name: `stranger ${address}`,
      address,
      account: undefined,
      rights: READ_RIGHTS,
    };
    const target = withoutPrefix(arrival.target, basePath);
    const path = target.split('?', 1)[0]?.replace(/(?<=\w)\/$/, '');
    const isPlainHost = /^[\w.:[\]-]+$/.test(host) && URL.canParse(`http://${host}`);
    this.host = host;
    this.route = ROUTES.find((route) => route === path) ?? 'other';
    this.state = new RequestState(runtime, id, stranger, headers);
    this.request = new Request(
      `http://${isPlainHost ? host : 'localhost'}${target.startsWith('/') ? target : '/'}`,
      { method: arrival.method, headers, signal: this.state.signal },
    );
    this.responseHeaders = {
      'x-request-id': id,
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
      'x-frame-options': 'DENY',
      vary: 'Origin',
    };
    runtime.requests.add(this.state);
    this.state.lifetime.startDeadline();
  }

  get isProbe(): boolean {
    return PROBES.some((probe) => probe === this.route);
  }

  headersFor({ headers }: Response): Record<string, string> {
    const all = { ...this.responseHeaders };
    headers.forEach((value, name) => {
      all[name.toLowerCase()] = value;
    });
    return all;
  }

  /** Ends the request, and leaves its line in the log and the metrics. */
  finish(given: number | 'aborted', route: string = this.route): void {
    const { state } = this;
    const { log, metrics, requests } = state.runtime;
    if (!requests.delete(state)) return;
    state.lifetime.end();
    const { codes, causes, kinds, wasCancelled } = state.failures;
    // To leave is the usual way to end a subscription.
    const status = wasCancelled && !state.isSubscription ? 'aborted' : given;
    const ms = performance.now() - this.#startedAt;
    metrics.requests.observe({ route, status }, ms / 1000);
    for (const kind of kinds) metrics.errors.inc(kind);
    log[this.isProbe ? 'debug' : 'info'](
      {
        ...state.ids,
        method: this.arrival.method,
        route,
        status,
        ms: Math.round(ms),
        caller: state.caller.name,
        operation: state.operationName?.slice(0, 100),
        asmCalls: state.asmCalls,
        errors: codes.size > 0 ? [...codes] : undefined,
        causes: causes.size > 0 ? [...causes] : undefined,
      },
      'request',
    );
  }
}
