import type { NumberField, Shape } from '../../asm/model/fields.js';
import { applianceShape } from '../../asm/resources/appliance.js';
import { ENTITIES } from '../../asm/resources/index.js';
import { badInput } from '../../base/errors.js';
import { andThen } from '../../base/maybe-promise.js';
import { onceFor } from '../../base/remember.js';
import type { Key } from '../../loaders/link.js';
import type { Group } from '../../query/counts.js';
import { type SortKey, sortValues } from '../../query/order.js';
import { builder } from '../builder.js';
import { linksOf } from './link-registry.js';
import { fieldEnum, sortKeys } from './order.js';
import { scalarFields, scalarTypeOf } from './scalars.js';
import { typeOf } from './shapes.js';

const STATISTICS = {
  sum: 'The sums',
  min: 'The least',
  max: 'The greatest',
  avg: 'The means',
} as const;
type Statistic = keyof typeof STATISTICS;

const OWN_FIELDS = ['count', ...Object.keys(STATISTICS)];

/** Ids and dates are not offered for grouping, since each row would be a group of its own. */
const groupFields = (shape: Shape) =>
  scalarFields(shape).filter(
    ([name, { kind }]) => name !== 'refId' && kind !== 'date' && !OWN_FIELDS.includes(name),
  );

const groupLinks = (shape: Shape) =>
  [...linksOf(shape)].flatMap(([name, via]) => {
    const { to } = via;
    const id =
      to === applianceShape
        ? applianceShape.fields.key
        : ENTITIES.find((entity) => entity === to)?.fields.refId;
    return id && via.arity === 'one' ? { name, via, to, id } : [];
  });

export function groupKeys(shape: Shape, by: readonly string[]): Key[] {
  const links = groupLinks(shape);
  return [...new Set(by)].flatMap((name): Key[] => {
    const link = links.find((entry) => entry.name === name);
    return link
      ? [{ name, field: link.id, descending: false, via: link.via }]
      : sortKeys(shape, [{ field: name }]);
  });
}

function keyOf({ grouping }: Group, name: string): SortKey {
  const key = grouping.keys.find((candidate) => candidate.name === name);
  if (!key) throw badInput(`The counts are not grouped by ${name}. Add it to \`by\`.`);
  return key;
}

function sharedValue(group: Group, name: string) {
  const [key, row] = [keyOf(group, name), group.grouping.sampleOf(group)];
  return row && sortValues([key], row)[0];
}

function linkedRow(group: Group, name: string) {
  const row = group.grouping.sampleOf(group);
  return (row && keyOf(group, name).rowOf?.(row)) ?? null;
}

function numbersOf(shape: Shape) {
  const fields = scalarFields(shape).filter((entry): entry is [string, NumberField] =>
    ['int', 'float'].includes(entry[1].kind),
  );
  if (fields.length === 0) return undefined;
  return builder
    .objectRef<{ group: Group; statistic: Statistic }>(`${shape.name}Numbers`)
    .implement({
      description: `One figure for each number of ${shape.name}, over a group. Missing values are left out, and a figure of none is null.`,
      extensions: { shape },
      fields: (t) =>
        Object.fromEntries(
          fields.map(([name, field]) => [
            name,
            t.float({
              description: `Of \`${name}\`${field.zeroIsUnknown ? ', whose 0 counts as missing' : ''}.`,
              resolve: ({ group, statistic }, _, { pace }) =>
                andThen(group.grouping.totalsOf(group, field, pace), (totals) => totals[statistic]),
            }),
          ]),
        ),
    });
}

/** Called while the schema is built, when all links are known. */
export const countTypesOf = onceFor((shape: Shape) => {
  const { name } = shape;
  const [fields, links, numbers] = [groupFields(shape), groupLinks(shape), numbersOf(shape)];
  const shared = (key: string) => `The group's \`${key}\`, if that is in \`by\`.`;
  const group = builder.objectRef<Group>(`${name}Count`).implement({
    description: `The rows of ${name} that share some values.`,
    extensions: { shape },
    fields: (t) => ({
      count: t.int({
        nullable: false,
        description: 'The size of the group.',
        resolve: ({ count }) => count,
      }),
      ...Object.fromEntries([
        ...fields.map(([key, field]) => [
          key,
          t.field({
            type: scalarTypeOf(field),
            description: shared(key),
            resolve: (counted) => sharedValue(counted, key),
          }),
        ]),
        ...links.map(({ name: key, to }) => [
          key,
          t.field({
            type: typeOf(to),
            description: `${shared(key)} Null for the rows that have none.`,
            resolve: (counted) => linkedRow(counted, key),
          }),
        ]),
        ...(numbers
          ? (Object.keys(STATISTICS) as Statistic[]).map((statistic) => [
              statistic,
              t.field({
                type: numbers,
                description: `${STATISTICS[statistic]} of the group's numbers.`,
                resolve: (group) => ({ group, statistic }),
              }),
            ])
          : []),
      ]),
    }),
  });
  const names = [...fields.map(([key]) => key), ...links.map((link) => link.name)];
  return {
    group,
    by: fieldEnum(shape, `${name}CountField`, `What to group ${name} by.`, names),
  };
});
