import type { FieldMap, ObjectFieldBuilder, ObjectRef } from '@pothos/core';
import type { Shape } from '../../../asm/model/fields.js';
import type { Row } from '../../../asm/wire/value.js';
import {
  type ParameterAddress,
  PROBLEM_CODES,
  type Problem,
} from '../../../asm/workflows/problems.js';
import type { MaybePromise } from '../../../base/maybe-promise.js';
import { remember } from '../../../base/remember.js';
import type { Loaders } from '../../../loaders/loaders.js';
import { builder, type SchemaTypes } from '../../builder.js';
import { typeOf } from '../../derive/shapes.js';

export interface Payload<Result> {
  problems: Problem[];
  result?: Result;
}

export type PayloadType<Result> = ObjectRef<SchemaTypes, Payload<Result>>;

/** Read only if selected, and in a field of its own, so that a failed read cannot hide a write that was done. */
export type Written = (loaders: Loaders) => MaybePromise<Row | null>;

const UserErrorCode = builder.enumType('UserErrorCode', {
  description: 'What is wrong with an input. More may be added.',
  values: Object.fromEntries(
    Object.entries(PROBLEM_CODES).map(([value, description]) => [value, { value, description }]),
  ),
});

const Address = builder.objectRef<ParameterAddress>('ParameterAddress').implement({
  description: 'The three ids that name a parameter.',
  fields: (t) => ({
    componentId: t.exposeString('componentId', { nullable: false, description: 'The component.' }),
    resourceId: t.exposeString('resourceId', {
      nullable: false,
      description: 'The resource within it.',
    }),
    parameterId: t.exposeString('parameterId', {
      nullable: false,
      description: 'The parameter within that.',
    }),
  }),
});

const UserError = builder.objectRef<Problem>('UserError').implement({
  description: "Something in a mutation's input that the caller can mend.",
  fields: (t) => ({
    code: t.expose('code', { type: UserErrorCode, nullable: false, description: 'Its kind.' }),
    message: t.exposeString('message', {
      nullable: false,
      description: "What is wrong, in ASM's words if ASM refused.",
    }),
    path: t.stringList({
      description: 'Where in the arguments, as in `["input", "parameters", "0", "value"]`.',
      resolve: ({ path }) => (path?.length ? ['input', ...path] : null),
    }),
    parameter: t.expose('parameter', {
      type: Address,
      description: 'The template parameter that it is about.',
    }),
    asmCode: t.exposeString('asmCode', {
      description: "ASM's message code, if ASM refused and gave one.",
    }),
  }),
});

export function payloadType<Result>(
  name: string,
  description: string,
  fields: (t: ObjectFieldBuilder<SchemaTypes, Payload<Result>>) => FieldMap,
): PayloadType<Result> {
  return builder.objectRef<Payload<Result>>(name).implement({
    description,
    fields: (t) => ({
      ...fields(t),
      errors: t.expose('problems', {
        type: [UserError],
        nullable: false,
        description: 'Why nothing was done. Empty on success.',
      }),
    }),
  });
}

const payloads = new Map<Shape, PayloadType<Written>>();

export function payloadOf(shape: Shape): PayloadType<Written> {
  const type = typeOf(shape);
  const field = shape.name.charAt(0).toLowerCase() + shape.name.slice(1);
  return remember(payloads, shape, () =>
    payloadType<Written>(
      `${shape.name}Payload`,
      `The outcome of a write to ${shape.name}.`,
      (t) => ({
        [field]: t.field({
          type,
          description: 'Its state after the write. Null if nothing was written.',
          resolve: ({ result }, _, { loaders }) => result?.(loaders),
        }),
      }),
    ),
  );
}

export const DeletePayload = payloadType<string>(
  'DeletePayload',
  'The outcome of a deletion.',
  (t) => ({
    deletedId: t.id({
      description: 'The global id of what was deleted.',
      resolve: ({ result }) => result,
    }),
  }),
);

export const ActionPayload = payloadType<unknown>(
  'ActionPayload',
  'The outcome of a write for which ASM returns nothing.',
  (t) => ({
    accepted: t.boolean({
      nullable: false,
      description: 'Whether ASM accepted it.',
      resolve: ({ problems }) => problems.length === 0,
    }),
  }),
);
