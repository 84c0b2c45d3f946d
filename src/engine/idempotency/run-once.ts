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
import { DEFAULT_KEY } from '../../asm/resources/appliance.js';
import { badInput, GatewayError } from '../../base/errors.js';
import { onceFor } from '../../base/remember.js';
import { overLimit } from '../../settings/read.js';
import { onlyLogsIn } from '../access/strangers.js';
import { formatError, ShownError } from '../answers/errors.js';
import type { Batch } from '../operation/batch-order.js';
import { MutationRun } from '../operation/mutation-run.js';
import type { RequestState } from '../request/state.js';
import { type Claim, type KeptAnswer, outcomeUnknown, type Stored } from './claim.js';
import { KeyRecords } from './key-records.js';

interface InBatch {
  batch: Batch;
  position: number;
}

interface Unrecorded {
  identity: unknown;
  position: number;
  result: ExecutionResult;
}

export interface Keyed {
  /** As the client gave it. */
  key: unknown;
  /** Set if the key is that of a request with several operations. */
  inBatch?: InBatch | undefined;
}

type Mutate = (run: MutationRun) => Promise<ExecutionResult>;

/** One answer may take this much of the store. */
const ANSWER_SHARE = 1 / 16;

const FINAL =
  'This answer is final for its Idempotency-Key. Send what was not done with a new key.';

/** The mutations of a batch that have written nothing since its last write. */
const unrecordedIn = onceFor((_: Batch): Unrecorded[] => []);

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

const WITHHELD =
  'This request has been run, and was not repeated. Its answer is withheld, because your role hides more than the one that it was made for.';

function replayOf({ answer, hidden = [] }: Stored, { caller }: RequestState): ExecutionResult {
  if (answer && [...caller.rights.hidden].some(({ name }) => !hidden.includes(name))) {
    const errors = [locatedError(new GatewayError('FORBIDDEN', WITHHELD), undefined)];
    return { errors, data: null, extensions: { replayed: true } };
  }
  const errors = answer
    ? answer.errors?.map((error) => new ShownError(error))
    : [locatedError(outcomeUnknown(), undefined)];
  const invitesRetry = answer?.errors?.some((error) => error.extensions.code === 'ASM_UNAVAILABLE');
  const extensions = { replayed: true, ...(invitesRetry && { hint: FINAL }) };
  return { ...(errors && { errors }), data: answer?.data ?? null, extensions };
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

/** Runs a mutation that is a whole request. */
async function runAlone(
  records: KeyRecords,
  identity: unknown,
  request: RequestState,
  mutate: Mutate,
): Promise<ExecutionResult> {
  const { claim, earlier } = await records.ofRequest(identity);
  if (earlier) return replayOf(earlier, request);
  const run = new MutationRun(request, () => claim.begin());
  const result = await run.through(mutate);
  await claim.finish(run.mayHaveWritten ? kept(result, request) : undefined);
  return result;
}

/** A batch takes its key for itself, and each of its mutations has a record below that. */
async function runInBatch(
  records: KeyRecords,
  identity: unknown,
  { batch, position }: InBatch,
  request: RequestState,
  mutate: Mutate,
): Promise<ExecutionResult> {
  const whole = await records.ofRequest(batch.operations);
  const { earlier } = await records.inBatch(identity, position);
  if (earlier) return replayOf(earlier, request);
  const claims: Claim[] = [];
  let own: Claim | undefined;
  const begin = (claim: Claim, answer?: KeptAnswer) => {
    claims.push(claim);
    return claim.begin(answer);
  };
  const run = new MutationRun(request, async () => {
    if (!whole.earlier) await begin(whole.claim);
    // Tried again after this write, these would undo it. So their answers become final.
    for (const before of unrecordedIn(batch)) {
      const found = await records.inBatch(before.identity, before.position);
      if (!found.earlier) await begin(found.claim, kept(before.result, request));
    }
    own = (await records.inBatch(identity, position)).claim;
    await begin(own);
  });
  const result = await run.through(mutate);
  if (run.mayHaveWritten || (run.wasTurnedAway && whole.earlier)) {
    await own?.finish(kept(result, request));
    unrecordedIn(batch).length = 0;
  } else {
    await Promise.all(claims.map((claim) => claim.finish(undefined)));
    unrecordedIn(batch).push({ identity, position, result });
  }
  return result;
}

/** Runs a mutation at most once for one caller and key. `appliances` are where its writes go. */
export async function runOnce(
  args: ExecutionArgs,
  appliances: readonly string[],
  { key, inBatch }: Keyed,
  request: RequestState,
  mutate: Mutate,
): Promise<ExecutionResult> {
  const operation = getOperationAST(args.document, args.operationName);
  if (!operation || onlyLogsIn(operation)) return new MutationRun(request).through(mutate);
  refuseLogin(args, operation);
  const identity: unknown[] = [
    print(args.document),
    operation.name?.value,
    args.variableValues ?? {},
  ];
  // Writes to `default` alone keep the fingerprint that earlier releases stored.
  if (appliances.some((appliance) => appliance !== DEFAULT_KEY)) identity.push(appliances);
  if (!inBatch)
    return KeyRecords.using(key, request, (records) =>
      runAlone(records, identity, request, mutate),
    );
  return KeyRecords.using(key, request, (records) =>
    runInBatch(records, identity, inBatch, request, mutate),
  ).catch((error) => {
    const result = { errors: [locatedError(error, undefined)] };
    unrecordedIn(inBatch.batch).push({ identity, position: inBatch.position, result });
    throw error;
  });
}
