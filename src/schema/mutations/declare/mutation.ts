import type { InputFieldMap, InputShapeFromFields } from '@pothos/core';
import type { GraphQLResolveInfo } from 'graphql';
import type { AsmClient } from '../../../asm/client.js';
import { isRow, type Row } from '../../../asm/wire/value.js';
import { type Problem, Refusal, refusal } from '../../../asm/workflows/problems.js';
import { codeOf, hasCode } from '../../../base/errors.js';
import { Loaders } from '../../../loaders/loaders.js';
import { fromAppliance } from '../../appliances/origin.js';
import { builder, type InputBuilder } from '../../builder.js';
import type { AuditEntry, Context } from '../../context.js';
import { auditTarget } from './audit-target.js';
import { destinationOf } from './destination.js';
import { type Misspelling, misspeltVariable } from './misspelt-variable.js';
import type { Payload, PayloadType } from './payloads.js';

export interface Tools {
  client: AsmClient;
  loaders: Loaders;
  /** Tells whether this input field is missing only because its variable seems to be misspelt. */
  misspeltVariable(field: string): Misspelling | undefined;
}

interface MutationOptions<Fields extends InputFieldMap, Result> {
  description: string;
  /** Without it, the mutation takes no argument. */
  input?: (t: InputBuilder) => Fields;
  payload: PayloadType<Result>;
  run(input: InputShapeFromFields<Fields>, tools: Tools): Promise<NoInfer<Result> | undefined>;
}

type Write = Omit<AuditEntry, 'outcome'>;

const ASM_REFUSALS = new Map<number | undefined, Problem['code']>([
  [400, 'REFUSED'],
  [404, 'NOT_FOUND'],
  [409, 'CONFLICT'],
]);

function problemsIn(error: unknown): Problem[] | undefined {
  if (error instanceof Refusal) return error.problems;
  if (hasCode(error, 'BAD_USER_INPUT')) return [{ code: 'INVALID_VALUE', message: error.message }];
  if (!hasCode(error, 'ASM_ERROR')) return undefined;
  const { asm } = error.details;
  const code = ASM_REFUSALS.get(asm?.status);
  return code && [{ code, message: asm?.message ?? error.message, asmCode: asm?.code }];
}

/** Gives the context of the write's appliance, or refuses it with an audit line. */
function admitWrite(write: Write, args: Row, context: Context, info: GraphQLResolveInfo): Context {
  const { fieldName: name, parentType } = info;
  let own: Context | undefined;
  try {
    own = destinationOf({ name, args: parentType.getFields()[name]?.args ?? [] }, args, context);
    if (context.writeRefusal) throw context.writeRefusal;
    return own;
  } catch (error) {
    const reason = context.writeRefusal ?? error;
    context.audit({ ...write, appliance: own?.appliance, outcome: codeOf(reason) });
    throw reason;
  }
}

async function perform<Result>(
  write: Write,
  input: Row,
  context: Context,
  info: GraphQLResolveInfo,
  run: (tools: Tools) => Promise<Result | undefined>,
): Promise<Payload<Result>> {
  let outcome = input.dryRun ? 'dry run' : 'done';
  try {
    const client = context.clientForWrite(write);
    const result = await run({
      client,
      loaders: new Loaders(client),
      misspeltVariable: (field) => misspeltVariable(field, info, context.givenVariables),
    });
    return result === undefined ? { problems: [] } : { problems: [], result };
  } catch (error) {
    const problems = problemsIn(error);
    outcome = problems ? 'refused' : codeOf(error);
    if (problems) return { problems };
    throw error;
  } finally {
    context.audit({ ...write, outcome });
    context.discardReads();
  }
}

/** Declares a write. Its appliance, access, the audit line and UserErrors are handled here for all of them. */
export function mutation<Fields extends InputFieldMap, Result>(
  name: string,
  { description, input, payload, run }: MutationOptions<Fields, Result>,
): void {
  const typeName = `${name.charAt(0).toUpperCase()}${name.slice(1)}Input`;
  const type =
    input &&
    builder.inputRef<object>(typeName).implement({
      description: `The input of \`${name}\`.`,
      fields: (t): InputFieldMap => input(t),
    });
  builder.mutationField(name, (t) =>
    t.field({
      type: payload,
      description,
      args: type ? { input: t.arg({ type, required: true, description: 'What to write.' }) } : {},
      resolve: async (_, args, context, info) => {
        const given = isRow(args.input) ? args.input : {};
        const write = { operation: name, target: auditTarget(given) };
        const own = admitWrite(write, args, context, info);
        const { appliance } = own;
        const done = await perform({ ...write, appliance }, given, own, info, (tools) =>
          run(given as InputShapeFromFields<Fields>, tools),
        );
        return fromAppliance(appliance, done);
      },
    }),
  );
}

export const idInput = (t: InputBuilder) =>
  t.id({ required: true, description: 'Its `id` or `refId`.' });

export const ifUpdatedAtInput = (t: InputBuilder) =>
  t.field({
    type: 'DateTime',
    description:
      'Refuse with STALE unless this is still its `updatedAt`, or its `createdAt` if it was never changed.',
  });

/** For an operation whose request model is not established. */
export const bodyInput = (t: InputBuilder, model: string) => ({
  body: t.field({
    type: 'JSON',
    required: true,
    description: `ASM's own ${model}, sent as JSON just as it is given. Its properties are not established, so the gateway neither types nor checks them.`,
  }),
});

const hasLostDigits = (value: unknown): boolean =>
  typeof value === 'object' && value !== null
    ? Object.values(value).some(hasLostDigits)
    : Number.isInteger(value) && !Number.isSafeInteger(value);

export function requireObject(value: unknown, name: string): Row {
  if (!isRow(value)) throw refusal('INVALID_VALUE', `\`${name}\` must be a JSON object.`, name);
  if (hasLostDigits(value))
    throw refusal(
      'INVALID_VALUE',
      `\`${name}\` holds a number too large to keep its digits. Give it as text.`,
      name,
    );
  return value;
}
