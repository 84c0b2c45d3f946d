import { idOf, type Resource } from '../../asm/model/resource.js';
import type { Row } from '../../asm/wire/value.js';
import { badInput } from '../../base/errors.js';
import { applianceLink } from '../../loaders/joins/appliance.js';
import { ListQuery } from '../../loaders/list-query.js';
import type { Loaders } from '../../loaders/loaders.js';
import type { RowList } from '../../store/row-list.js';
import { findOne } from '../appliances/look-up.js';
import { builder } from '../builder.js';
import { changesField } from '../changes/connection.js';
import { globalId, refIdOf } from '../ids.js';
import { Node } from '../node.js';
import { connectionField } from './connections.js';
import { readFilter } from './filters.js';
import { linksOf } from './link-registry.js';
import { typeOf } from './shapes.js';

type Finder = (key: string, loaders: Loaders) => Promise<Row | null>;

interface EntityOptions {
  /** The names of its two root fields. */
  one: string;
  many: string;
  /** Replaces the default description of the list field. */
  description?: string;
  /** Other arguments than `id` by which one can be found. */
  keys?: Record<string, { description: string; find: Finder }>;
  fullFields?: readonly string[];
  rows?: (loaders: Loaders) => Promise<RowList>;
}

export function findByField(resource: Resource, name: string): Finder {
  return async (key, loaders) => {
    const filter = readFilter(resource, { [name]: { eq: key } });
    const listing = new ListQuery(loaders, { resource, filter, order: [], full: false });
    return listing.first();
  };
}

export const serviceTagKey = (resource: Resource) => ({
  serviceTag: {
    description: 'Its service tag, in the same case. Of several with one tag, the first is given.',
    find: findByField(resource, 'serviceTag'),
  },
});

/** Makes a resource a Node, with a root field for one and a connection for all. */
export function entity(
  resource: Resource,
  { one, many, description, keys = {}, fullFields, rows }: EntityOptions,
): void {
  const type = typeOf(resource);
  type.addInterfaces([Node]);
  builder.objectField(type, 'id', (t) =>
    t.id({
      nullable: false,
      description: 'An id that is unique among all types.',
      resolve: (row, _, { appliance }) => globalId(resource, idOf(resource, row), appliance),
    }),
  );
  linksOf(resource).set('appliance', applianceLink);
  builder.objectField(type, 'appliance', (t) =>
    t.field({
      type: typeOf(applianceLink.to),
      nullable: false,
      description: 'The appliance that it belongs to.',
      resolve: (row, _, { loaders }) => applianceLink.follow(row, loaders),
    }),
  );
  builder.objectField(
    type,
    'changes',
    changesField('What has happened to it, oldest first. It needs history.', resource),
  );

  const names = ['id', ...Object.keys(keys)];
  builder.queryField(one, (t) =>
    t.field({
      type,
      description: `One ${resource.name}, or null if there is none.`,
      args: {
        id: t.arg.id({ required: names.length === 1, description: 'Its `id` or `refId`.' }),
        ...Object.fromEntries(
          Object.entries(keys).map(([name, { description }]) => [
            name,
            t.arg.string({ description }),
          ]),
        ),
      },
      resolve: (_, args, context) => {
        const [given, ...others] = Object.entries(args).filter(
          ([, value]) => typeof value === 'string',
        );
        if (!given || others.length > 0) throw badInput(`Give exactly one of ${names.join(', ')}.`);
        const [name, key] = [given[0], String(given[1])];
        const find = (loaders: Loaders) =>
          keys[name]?.find(key, loaders) ?? loaders.find(resource, refIdOf(resource, key));
        return findOne(context, [resource], `this \`${name}\``, find);
      },
    }),
  );

  builder.queryField(
    many,
    connectionField<unknown>(resource, {
      description: description ?? `Every ${resource.name}, in pages.`,
      fullFields,
      rows: rows && (async (_, loaders) => (await rows(loaders)).toArray()),
    }),
  );
}
