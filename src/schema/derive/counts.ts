import type { Resource } from '../../asm/model/resource.js';
import { badInput } from '../../base/errors.js';
import type { Group } from '../../query/counts.js';
import { builder } from '../builder.js';
import { chargedLeaf } from './answer-size.js';
import { scalarFields } from './filters.js';
import { fieldEnum } from './order.js';
import { scalarTypeOf } from './shapes.js';

/** Text that many rows share. Enums and booleans can always be grouped by. */
const CATEGORIES = new Set([
  'category',
  'componentType',
  'createdBy',
  'deviceType',
  'imageType',
  'manufacturer',
  'model',
  'operatingSystem',
  'owner',
  'role',
  'templateName',
]);

export function countTypesOf(resource: Resource) {
  const { name } = resource;
  const fields = scalarFields(resource).filter(
    ([key, { kind }]) => kind === 'choice' || kind === 'boolean' || CATEGORIES.has(key),
  );
  const group = builder.objectRef<Group>(`${name}Count`).implement({
    description: `How many rows of ${name} share some values.`,
    fields: (t) => ({
      count: t.exposeInt('count', { nullable: false, description: 'The size of the group.' }),
      ...Object.fromEntries(
        fields.map(([key, field]) => [
          key,
          t.field({
            type: scalarTypeOf(field),
            description: `The group's \`${key}\`, if that is in \`by\`.`,
            resolve: chargedLeaf((counted: Group) => {
              if (counted.key.has(key)) return counted.key.get(key);
              throw badInput(`The counts are not grouped by ${key}. Add it to \`by\`.`);
            }),
          }),
        ]),
      ),
    }),
  });
  return { group, by: fieldEnum(`${name}CountField`, `What to group ${name} by.`, fields) };
}
