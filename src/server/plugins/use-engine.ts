import type { ExecutionArgs } from 'graphql';
import type { YogaInitialContext } from 'graphql-yoga';
import { isRow } from '../../asm/wire/value.js';
import { refuseStranger } from '../../engine/access/strangers.js';
import { parseWithinLimits } from '../../engine/limits/document.js';
import type { Batch } from '../../engine/operation/batch-order.js';
import { admitOperation, runOperation } from '../../engine/operation/run.js';
import { type GivenScope, givenScope, sharedScope } from '../../engine/request/scope.js';
import type { Settings } from '../../settings/definitions.js';
import { HttpError } from '../http-errors.js';
import type { GatewayPlugin, ServerContext } from './types.js';

function run(args: ExecutionArgs) {
  const { exchange, carries, place, batch, params } = args.contextValue as ServerContext &
    YogaInitialContext;
  const own: unknown = params.extensions?.idempotencyKey;
  const key = own ?? exchange.state.headers.get('idempotency-key');
  const isForAll = key !== own && batch && place && batch.operations.length > 1;
  const inBatch = isForAll ? { batch, position: place.position } : undefined;
  const keyed = key === null ? undefined : { key, inBatch };
  return runOperation(args, exchange.state, { inParts: carries.parts, place, keyed });
}

function scopeOf({ contextValue }: ExecutionArgs): GivenScope {
  const { exchange, batch, params } = contextValue as ServerContext & YogaInitialContext;
  const { url } = exchange.request;
  const search = url.includes('?') ? new URL(url).searchParams : undefined;
  const operations = (batch?.operations ?? [params]).filter(isRow);
  return sharedScope(operations.map((each) => givenScope(search, each.extensions)));
}

/** Yoga begins a batch's operations in order, but a plugin may hold one up, or end it early. */
async function inPlace(context: ServerContext, batch: Batch, handle: () => unknown): Promise<void> {
  const place = batch.nextPlace();
  context.place = place;
  try {
    await handle();
  } finally {
    place.leave();
  }
}

/** Hands each step of an operation to the engine. */
export function useEngine(settings: Settings): GatewayPlugin {
  return {
    instrumentation: {
      operation: ({ context }, handle) =>
        context.batch ? inPlace(context, context.batch, handle) : handle(),
    },
    onParse: ({ setParseFn }) => setParseFn((source) => parseWithinLimits(source, settings)),
    onValidate({ params: { documentAST }, context: { exchange } }) {
      refuseStranger(documentAST, exchange.state);
      exchange.state.budget.countTokens(documentAST);
    },
    onExecute({ args, setExecuteFn }) {
      setExecuteFn(run);
      return admitOperation(args, args.contextValue.exchange.state, scopeOf(args));
    },
    onSubscribe({ args, setSubscribeFn }) {
      if (!args.contextValue.carries.events) {
        throw new HttpError(
          406,
          'A subscription needs a WebSocket, or a request of its own with `Accept: text/event-stream`.',
        );
      }
      setSubscribeFn(run);
      return admitOperation(args, args.contextValue.exchange.state, scopeOf(args));
    },
  };
}
