import {
  type ExecutionArgs,
  type ExecutionResult,
  type FieldNode,
  getOperationAST,
  locatedError,
  type OperationDefinitionNode,
  print,
  separateOperations,
  TypeInfo,
  visitWithTypeInfo,
  visit as walk,
} from 'graphql';
import { badInput } from '../../base/errors.js';
import { overLimit } from '../../settings/read.js';
import { onlyLogsIn } from '../access/strangers.js';
import { formatError, ShownError } from '../answers/errors.js';
import { MutationRun } from '../operation/mutation-run.js';
import type { RequestState } from '../request/state.js';
import { Claim, type KeptAnswer, outcomeUnknown } from './claim.js';
import { fingerprintOf } from './fingerprint.js';

export interface Keyed {
  /** As the client gave it. */
  key: unknown;
  /** The whole batch, if the key is that of a request with several operations. */
  batch?: unknown[] | undefined;
}

type Mutate = (run: MutationRun) => Promise<ExecutionResult>;

/** One answer may take this much of the store. */
const ANSWER_SHARE = 1 / 16;

function checkedKey(key: unknown): string {
  if (typeof key === 'string' && /^[ -~]{1,255}$/.test(key)) return key;
  throw badInput('An Idempotency-Key must be 1 to 255 ASCII characters, such as a UUID.');
}

/** A login takes no key, since its stored answer would hold the token. */
function refuseLogin({ schema, document }: ExecutionArgs, { name }: OperationDefinitionNode): void {
  const types = new TypeInfo(schema);
  const Field = (field: FieldNode) => {
    if (field.name.value === 'login' && types.getParentType() === schema.getMutationType())
      throw badInput('`login` takes no Idempotency-Key. Send it in an operation of its own.');
  };
  walk(
    separateOperations(document)[name?.value ?? ''] ?? document,
    visitWithTypeInfo(types, { Field }),
  );
}

function replayOf(answer: KeptAnswer | undefined): ExecutionResult {
  const errors = answer
    ? answer.errors?.map((error) => new ShownError(error))
    : [locatedError(outcomeUnknown(), undefined)];
  return { ...(errors && { errors }), data: answer?.data ?? null, extensions: { replayed: true } };
}

function kept({ data, errors }: ExecutionResult, request: RequestState): KeptAnswer {
  const { settings } = request.runtime;
  const answer = { data, errors: errors?.map((error) => formatError(error, request)) };
  if (Buffer.byteLength(JSON.stringify(answer)) <= settings.maxIdempotencyBytes * ANSWER_SHARE)
    return answer;
  const problem =
    'This request has been run, and was not repeated. Its answer was too large to keep';
  const { message, code, details } = overLimit(settings, 'maxIdempotencyBytes', problem);
  return { data: null, errors: [{ message, extensions: { code, ...details } }] };
}

/** Runs a mutation, and stores its answer in the last claim's record. */
async function recorded(
  claims: Claim[],
  request: RequestState,
  mutate: Mutate,
): Promise<ExecutionResult> {
  const run = new MutationRun(request, async () => {
    for (const claim of claims) await claim.begin();
  });
  const result = await run.through(mutate);
  if (run.hasSent) await claims.at(-1)?.finish(kept(result, request));
  else await Promise.all(claims.map((claim) => claim.finish(undefined)));
  return result;
}

/** Runs a mutation at most once for one caller and key. */
export async function runOnce(
  args: ExecutionArgs,
  { key, batch }: Keyed,
  request: RequestState,
  mutate: Mutate,
): Promise<ExecutionResult> {
  const { caller, runtime } = request;
  const { settings, coordination, idempotencyKeys } = runtime;
  const operation = getOperationAST(args.document, args.operationName);
  if (!operation || onlyLogsIn(operation) || caller.writeRefusal)
    return new MutationRun(request).through(mutate);
  refuseLogin(args, operation);
  const name = JSON.stringify([caller.identity ?? caller.name, checkedKey(key)]);
  const lock = await coordination.locks.take(`key ${name}`, request.signal);
  try {
    const identity = [print(args.document), operation.name?.value, args.variableValues ?? {}];
    const fingerprint = await fingerprintOf(identity, name, settings);
    // A batch takes its key for itself, and each of its mutations has a record below that.
    const batchKey =
      batch &&
      new Claim(idempotencyKeys, name, await fingerprintOf(batch, name, settings), settings);
    const own = new Claim(
      idempotencyKeys,
      batchKey ? name + fingerprint : name,
      fingerprint,
      settings,
    );
    const isNewBatch = batchKey && !(await batchKey.find());
    const earlier = await own.find();
    if (earlier) return replayOf(earlier.answer);
    return await recorded(isNewBatch ? [batchKey, own] : [own], request, mutate);
  } finally {
    await lock.release();
  }
}
