import type { Shape } from '../../asm/model/fields.js';
import type { Resource } from '../../asm/model/resource.js';
import { applianceShape } from '../../asm/resources/appliance.js';
import { applianceLink } from '../../loaders/joins/appliance.js';
import type { Key } from '../../loaders/link.js';
import { builder } from '../builder.js';
import { linksOf } from './link-registry.js';
import { scalarFields } from './scalars.js';

const OrderDirection = builder.enumType('OrderDirection', {
  description: 'Which way to order. Missing values come last either way.',
  values: { ASC: { description: 'Smallest first.' }, DESC: { description: 'Largest first.' } },
});

export const constantCase = (name: string) => name.replace(/[A-Z]/g, '_$&').toUpperCase();

/** An enum of fields, whose values reach resolvers as the fields' names. */
export function fieldEnum(shape: Shape, name: string, description: string, fields: string[]) {
  const values = fields.map(
    (value) => [constantCase(value), { value, description: `By \`${value}\`.` }] as const,
  );
  return builder.enumType(name, {
    description,
    values: Object.fromEntries(values),
    extensions: { shape },
  });
}

export function orderOf(resource: Resource) {
  const { name } = resource;
  const field = fieldEnum(
    resource,
    `${name}OrderField`,
    'What to order by. Enums go by character code, and so does text unless `natural` is set.',
    [...scalarFields(resource).map(([key]) => key), 'appliance'],
  );
  return builder.inputType(`${name}Order`, {
    description: `A sort key for ${name}. Ties that no key breaks go by \`refId\`, and then by the appliance's key.`,
    fields: (t) => ({
      field: t.field({ type: field, required: true, description: 'The field.' }),
      direction: t.field({ type: OrderDirection, defaultValue: 'ASC', description: 'Which way.' }),
      natural: t.boolean({
        defaultValue: false,
        description:
          'For text: go by the numbers in it, and in any case, so that `blade-2` comes before `blade-10`. Versions and addresses go by what they mean, however they are written.',
      }),
    }),
  });
}

export interface GivenKey {
  field: string;
  direction?: string | null | undefined;
  natural?: boolean | null | undefined;
}

export function sortKeys(shape: Shape, given: readonly GivenKey[]): Key[] {
  const fields = new Map(scalarFields(shape));
  if (linksOf(shape).get('appliance') === applianceLink)
    fields.set('appliance', applianceShape.fields.key);
  const met = new Set<string>();
  return given.flatMap(({ field: name, direction, natural: wanted }) => {
    const field = fields.get(name);
    const natural = wanted === true && field?.kind === 'text';
    // A repeated key can break no tie.
    if (!field || met.size === met.add(`${name} ${natural}`).size) return [];
    return {
      name,
      field,
      descending: direction === 'DESC',
      natural,
      via: linksOf(shape).get(name),
    };
  });
}
