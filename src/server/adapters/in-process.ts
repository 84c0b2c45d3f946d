import { isDocumentNode } from '@graphql-tools/utils';
import { type DocumentNode, type ExecutionResult, print } from 'graphql';
import { GatewayError } from '../../base/errors.js';
import { type Answer, answerOf, failureOf } from '../../engine/answers/answers.js';
import { encodedDataOf, withoutData } from '../../engine/answers/encoded-data.js';
import { givenScope } from '../../engine/request/scope.js';
import { Exchange } from '../exchange.js';
import type { GraphServer } from '../yoga.js';

export interface ExecuteOptions {
  query: string | DocumentNode;
  variables?: Record<string, unknown> | undefined;
  operationName?: string | undefined;
  /** Answers as of a past time: RFC 3339 with a zone, or a span such as `24h`. It needs history. */
  at?: string | undefined;
  /** The key of the one appliance to ask, where there are several. */
  appliance?: string | undefined;
  /** Lets a query leave out the appliances that cannot answer. `extensions.asm.missing` names them. */
  partial?: boolean | undefined;
  /** `read`, `write` or a role of the config file. With it, `allowWrites` is not looked at. */
  role?: string | undefined;
  /** Without it or a role, a mutation is FORBIDDEN. */
  allowWrites?: boolean | undefined;
  /** Those that an HTTP request could carry, such as `idempotency-key`, `cache-control` or `traceparent`. */
  headers?: Record<string, string> | undefined;
  signal?: AbortSignal | undefined;
}

const READ_ONLY = 'gateway.execute writes only with `allowWrites: true`.';

/** Runs a query or a mutation as the service account. Every failure is in the answer's `errors`. */
export async function execute<Data>(
  server: GraphServer,
  {
    query,
    variables,
    operationName,
    role,
    allowWrites,
    headers = {},
    signal,
    ...scope
  }: ExecuteOptions,
): Promise<Answer<Data>> {
  const address = 'in process';
  const arrival = { method: 'POST', target: '/graphql', headers: { ...headers }, peer: address };
  const exchange = new Exchange(server.site, arrival);
  const { state } = exchange;
  state.lifetime.endWith(signal);
  try {
    state.caller = state.runtime.callers.vouchedFor(
      { name: address, role, allowWrites },
      address,
      READ_ONLY,
    );
    if (!state.caller.account)
      throw new GatewayError(
        'UNAUTHENTICATED',
        'gateway.execute needs asmUsername and asmPassword.',
      );
    await Promise.all([state.catchUp(), state.runtime.quotas.countRequest(state.caller.name)]);
    const params = {
      query: isDocumentNode(query) ? print(query) : query,
      variables,
      operationName,
      extensions: givenScope(scope),
    };
    const carries = { parts: false, events: false };
    const result = (await server.run(params, exchange, carries)) as ExecutionResult;
    const data = await encodedDataOf(result);
    // The executor's objects have no prototype, which a deep comparison with a literal would notice.
    const rest = JSON.parse(JSON.stringify(answerOf(withoutData(result), state)));
    return data ? { data: data.decode(), ...rest } : rest;
  } catch (error) {
    return failureOf(error, state) as Answer<Data>;
  } finally {
    exchange.finish(200, 'execute');
  }
}
