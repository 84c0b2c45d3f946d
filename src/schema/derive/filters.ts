import type { InputFieldMap, InputObjectRef } from '@pothos/core';
import { isScalar, type ScalarField, type Shape } from '../../asm/model/fields.js';
import type { Resource } from '../../asm/model/resource.js';
import { remember } from '../../base/remember.js';
import type { Filter, Link } from '../../loaders/link.js';
import { compileFilter } from '../../query/filter.js';
import { builder, type InputBuilder, type SchemaTypes } from '../builder.js';
import { scalarTypeOf } from './shapes.js';

type InputType = InputObjectRef<SchemaTypes, object>;

const inputs = new Map<string, InputType>();
const links = new Map<Shape, Map<string, Link>>();

function input(
  name: string,
  description: string,
  fields: (t: InputBuilder) => InputFieldMap,
): InputType {
  return remember(inputs, name, () =>
    builder.inputRef<object>(name).implement({ description, fields }),
  );
}

export const scalarFields = ({ fields }: Shape) =>
  Object.entries(fields).filter((entry): entry is [string, ScalarField] => isScalar(entry[1]));

function operatorsOn(field: ScalarField): InputType {
  const type = scalarTypeOf(field);
  const typeName = typeof type === 'string' ? type : type.name;
  const bounds = { gt: 'Greater than', gte: 'At least', lt: 'Less than', lte: 'At most' };
  return input(
    `${typeName}Filter`,
    `Conditions on a ${typeName}, all of which must hold. Only \`isNull\` matches a missing value.`,
    (t) => ({
      eq: t.field({ type, description: 'Equal to this.' }),
      ...(field.kind === 'boolean'
        ? {}
        : { in: t.field({ type: [type], description: 'Equal to one of these.' }) }),
      ...(field.kind === 'text' && {
        contains: t.string({ description: 'Holds this text, in the same case.' }),
        icontains: t.string({ description: 'Holds this text, in any case.' }),
        startsWith: t.string({ description: 'Begins with this text, in the same case.' }),
      }),
      ...(['int', 'float', 'date'].includes(field.kind) &&
        Object.fromEntries(
          Object.entries(bounds).map(([name, text]) => [
            name,
            t.field({ type, description: `${text} this.` }),
          ]),
        )),
      isNull: t.boolean({ description: 'Whether the value is missing.' }),
    }),
  );
}

function quantifiersOn(resource: Resource): InputType {
  const type = filterOf(resource);
  return input(
    `${resource.name}ListFilter`,
    `Conditions on the linked rows of ${resource.name}.`,
    (t) => ({
      some: t.field({ type, description: 'At least one matches. `{}` asks that there is one.' }),
      every: t.field({ type, description: 'All match, which holds if there are none.' }),
      none: t.field({ type, description: 'None matches. `{}` asks that there are none.' }),
    }),
  );
}

export function filterOf(resource: Resource): InputType {
  const operators = scalarFields(resource).map(
    ([name, field]) => [name, operatorsOn(field)] as const,
  );
  return input(
    `${resource.name}Filter`,
    `Conditions on a ${resource.name}, all of which must hold.`,
    (t) => {
      const type = filterOf(resource);
      const throughLinks = [...(links.get(resource) ?? [])].map(([name, { to, arity }]) => {
        const linked = arity === 'one' ? filterOf(to) : quantifiersOn(to);
        const description =
          arity === 'one' ? `Its \`${name}\` exists and matches.` : `On its \`${name}\`.`;
        return [name, t.field({ type: linked, description })];
      });
      return {
        ...Object.fromEntries(
          operators.map(([name, type]) => [
            name,
            t.field({ type, description: `On \`${name}\`.` }),
          ]),
        ),
        ...Object.fromEntries(throughLinks),
        and: t.field({ type: [type], description: 'All of these match.' }),
        or: t.field({ type: [type], description: 'At least one of these matches.' }),
        not: t.field({ type, description: 'This does not match.' }),
      };
    },
  );
}

/** Lets the filter of `from` reach through a link. */
export function filterThrough(from: Resource, name: string, link: Link): void {
  remember(links, from, () => new Map()).set(name, link);
  if (link.arity !== 'one') quantifiersOn(link.to);
}

export const readFilter = (resource: Resource, given: unknown): Filter =>
  compileFilter(resource, given, (shape, name) => links.get(shape)?.get(name));
