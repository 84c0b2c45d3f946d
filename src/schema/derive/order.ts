import type { ScalarField } from '../../asm/model/fields.js';
import type { Resource } from '../../asm/model/resource.js';
import { builder } from '../builder.js';
import { scalarFields } from './filters.js';

const OrderDirection = builder.enumType('OrderDirection', {
  description: 'Which way to order. Missing values come last either way.',
  values: { ASC: { description: 'Smallest first.' }, DESC: { description: 'Largest first.' } },
});

export const constantCase = (name: string) => name.replace(/[A-Z]/g, '_$&').toUpperCase();

/** An enum of fields, whose values reach resolvers as the fields' names. */
export function fieldEnum(name: string, description: string, fields: [string, ScalarField][]) {
  const values = fields.map(
    ([value]) => [constantCase(value), { value, description: `By \`${value}\`.` }] as const,
  );
  return builder.enumType(name, { description, values: Object.fromEntries(values) });
}

export function orderOf(resource: Resource) {
  const { name } = resource;
  const field = fieldEnum(
    `${name}OrderField`,
    `What to order by. Text and enums go by character code.`,
    scalarFields(resource),
  );
  return builder.inputType(`${name}Order`, {
    description: `A sort key for ${name}. Ties that no key breaks go by \`refId\`.`,
    fields: (t) => ({
      field: t.field({ type: field, required: true, description: 'The field.' }),
      direction: t.field({ type: OrderDirection, defaultValue: 'ASC', description: 'Which way.' }),
    }),
  });
}

export function sortKeys(
  resource: Resource,
  given: readonly { field: string; direction?: string | null | undefined }[],
) {
  const fields = new Map(scalarFields(resource));
  return given.flatMap(({ field: name, direction }) => {
    const field = fields.get(name);
    // A repeated key can break no tie.
    return field && fields.delete(name) ? { name, field, descending: direction === 'DESC' } : [];
  });
}
