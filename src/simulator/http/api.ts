import type { IncomingHttpHeaders } from 'node:http';
import type { Appliance } from '../appliance.js';
import type { Replay } from '../recording/replay.js';
import { Refusal } from '../refusal.js';
import type { Behaviour, Fault, SimulatorCall } from '../types.js';
import { type EncodedReply, encodeReply, type Reply, valueReply } from '../wire/reply.js';
import { type Format, RequestBody } from '../wire/request-body.js';
import type { Gate } from './gate.js';
import { errorPage } from './pages.js';
import { matchRoute, type Route } from './router.js';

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
    readonly gate: Gate,
    private readonly routes: Route[],
    private readonly replay?: Replay,
  ) {}

  answer(call: SimulatorCall, headers: IncomingHttpHeaders, format: Format): EncodedReply {
    const { gate, appliance } = this;
    try {
      const own = gate.answer(call, headers);
      if (own) return encodeReply(own, gate.prefix.test(call.path) ? format : 'json');
      if (!gate.prefix.test(call.path)) return errorPage(404);
      const reply = this.#dispatch(call, headers, format);
      if ('pieces' in reply) return reply;
      const sent = isBlanked(reply, appliance.behaviour) ? { ...reply, content: undefined } : reply;
      return encodeReply(sent, format, appliance.caches?.encodedRows);
    } catch (error) {
      const refusal =
        error instanceof Refusal ? error : new Refusal(500, `The simulator failed: ${error}`);
      if (refusal.status === 401 && gate.refusesInHtml) return errorPage(401);
      const body = refusal.status === 404 ? appliance.behaviour.notFoundBody : 'error';
      return refusalReply(refusal, body === 'error' ? format : body);
    }
  }

  #dispatch(
    call: SimulatorCall,
    headers: IncomingHttpHeaders,
    format: Format,
  ): Reply | EncodedReply {
    const { appliance, gate } = this;
    const { missingCollections, refusedParameters, ignoredParameters } = appliance.behaviour;
    const account = gate.verify(call, headers);
    call.user = account.username;
    const path = call.path.replace(gate.prefix, '');
    const routes = missingCollections.includes(path.split('/')[1] ?? '') ? [] : this.routes;
    const route = matchRoute(routes, call.method, path);
    const { writes, operation, pathValues } = route;
    if (writes && account.role === 'ReadOnly') {
      throw new Refusal(403, 'A read-only user cannot make changes.');
    }
    const refused = refusedParameters.find((name) => call.query.has(name));
    if (refused) throw new Refusal(400, `There is no parameter ${refused}.`);
    const query = new URLSearchParams(
      [...call.query].filter(([name]) => !ignoredParameters.includes(name)),
    );
    const body = new RequestBody(call.body, call.contentType, gate.interpret);
    const apiCall = { appliance, account, query, body };
    const replayed = this.replay?.answer({ call: apiCall, path, format, route });
    if (replayed) return replayed;
    try {
      return operation(apiCall, ...pathValues);
    } finally {
      if (writes) appliance.noteChange();
    }
  }
}
