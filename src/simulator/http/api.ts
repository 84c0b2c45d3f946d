import type { IncomingHttpHeaders } from 'node:http';
import type { Appliance } from '../appliance.js';
import { Refusal } from '../refusal.js';
import { textOf } from '../rows.js';
import type { Behaviour, Fault, SimulatorCall } from '../types.js';
import { type EncodedReply, encodeReply, type Reply, valueReply } from '../wire/reply.js';
import { type Format, RequestBody } from '../wire/request-body.js';
import type { Keys } from './keys.js';
import { errorPage } from './pages.js';
import { matchRoute, type Route } from './router.js';

const BASE_PATH = '/Api/V1';

/** The path after /Api/V1, or undefined for one outside it. */
export const apiPath = (path: string): string | undefined =>
  path.startsWith(`${BASE_PATH}/`) ? path.slice(BASE_PATH.length) : undefined;

export const isLoginPath = (path: string): boolean => /^\/Authenticate\/?$/.test(path);

export function refusalReply(refusal: Refusal, body: NonNullable<Fault['body']>): EncodedReply {
  const { status } = refusal;
  if (body === 'empty') return { status, headers: {}, pieces: [] };
  if (body === 'html') return errorPage(status);
  return encodeReply(valueReply('ErrorResponse', refusal.toBody(), status), body);
}

function isBlanked({ status, content }: Reply, behaviour: Behaviour): boolean {
  if (status === 201) return behaviour.blankCreations;
  return behaviour.blankEmptyLists && !!content && 'rows' in content && content.rows.length === 0;
}

/** Answers calls as a healthy appliance would. */
export class Api {
  constructor(
    private readonly appliance: Appliance,
    private readonly keys: Keys,
    private readonly routes: Route[],
  ) {}

  answer(call: SimulatorCall, headers: IncomingHttpHeaders, format: Format): EncodedReply {
    const path = apiPath(call.path);
    if (path === undefined) return errorPage(404);
    const { behaviour } = this.appliance;
    try {
      const reply = this.#dispatch(call, path, headers);
      const sent = isBlanked(reply, behaviour) ? { ...reply, content: undefined } : reply;
      return encodeReply(sent, format, this.appliance.caches?.encodedRows);
    } catch (error) {
      const refusal =
        error instanceof Refusal ? error : new Refusal(500, `The simulator failed: ${error}`);
      const body = refusal.status === 404 ? behaviour.notFoundBody : 'error';
      return refusalReply(refusal, body === 'error' ? format : body);
    }
  }

  #dispatch(call: SimulatorCall, path: string, headers: IncomingHttpHeaders): Reply {
    const { appliance } = this;
    if (appliance.behaviour.bearerLoginOnly) {
      return { status: 401, headers: { 'www-authenticate': 'Bearer' } };
    }
    const body = new RequestBody(call.body, call.contentType);
    if (call.method === 'POST' && isLoginPath(path)) {
      const login = this.keys.logIn(body.row({ root: 'AuthenticateRequest' }));
      call.user = textOf(login.userName);
      return valueReply('AuthenticateResponse', login);
    }

    const account = this.keys.verify(call.method, call.path, headers);
    call.user = account.username;
    const { writes, operation, pathValues } = matchRoute(this.routes, call.method, path);
    if (writes && account.role === 'ReadOnly') {
      throw new Refusal(403, 'A read-only user cannot make changes.');
    }
    try {
      return operation({ appliance, account, query: call.query, body }, ...pathValues);
    } finally {
      if (writes) appliance.dropCaches();
    }
  }
}
