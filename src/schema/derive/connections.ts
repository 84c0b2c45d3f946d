import type { FieldMap } from '@pothos/core';
import type { Resource } from '../../asm/model/resource.js';
import type { Row } from '../../asm/wire/value.js';
import type { Maybe } from '../../base/maybe.js';
import { remember } from '../../base/remember.js';
import { ListQuery } from '../../loaders/list-query.js';
import type { Loaders } from '../../loaders/loaders.js';
import { countBy } from '../../query/counts.js';
import { encodeCursor, scopeOf } from '../../query/cursor.js';
import {
  cursorAt,
  DEFAULT_PAGE_SIZE,
  entriesOf,
  MAX_PAGE_SIZE,
  type Page,
  pageRequest,
} from '../../query/page.js';
import { builder, type SchemaTypes } from '../builder.js';
import { countTypesOf } from './counts.js';
import { filterOf, readFilter } from './filters.js';
import { orderOf, sortKeys } from './order.js';
import { selects } from './selection.js';
import { charged, typeOf } from './shapes.js';

interface Connection {
  listing: ListQuery;
  page: Page;
  scope: string;
}

interface Edge {
  connection: Connection;
  index: number;
  row: Row;
}

const NO_PAGE: Page = { entries: [], previousId: null, nextId: null };

function cursorText({ page, scope }: Connection, index: number): string | null {
  const cursor = cursorAt(page, index);
  return cursor ? encodeCursor(scope, cursor) : null;
}

const PageInfo = builder.objectRef<Connection>('PageInfo').implement({
  description: 'Where a page stands in its list.',
  fields: (t) => ({
    hasNextPage: t.boolean({
      nullable: false,
      description: 'Whether rows follow it.',
      resolve: ({ page }) => page.nextId !== null,
    }),
    hasPreviousPage: t.boolean({
      nullable: false,
      description: 'Whether rows come before it.',
      resolve: ({ page }) => page.previousId !== null,
    }),
    startCursor: t.string({
      description: 'The cursor of its first row, for `before`.',
      resolve: (connection) => cursorText(connection, 0),
    }),
    endCursor: t.string({
      description: 'The cursor of its last row, for `after`.',
      resolve: (connection) => cursorText(connection, connection.page.entries.length - 1),
    }),
  }),
});

function defineTypes(resource: Resource) {
  const { name } = resource;
  const node = typeOf(resource);
  const counts = countTypesOf(resource);
  const edge = builder.objectRef<Edge>(`${name}Edge`).implement({
    description: `A ${name} with its cursor.`,
    fields: (t) => ({
      node: t.field({
        type: node,
        nullable: false,
        description: 'The row.',
        resolve: ({ row }) => row,
      }),
      cursor: t.string({
        nullable: false,
        description: 'Its place, under this filter and order.',
        resolve: ({ connection, index }) => cursorText(connection, index) ?? '',
      }),
    }),
  });
  const connection = builder.objectRef<Connection>(`${name}Connection`).implement({
    description: `A page of ${name}.`,
    fields: (t) => ({
      nodes: t.field({
        type: [node],
        nullable: false,
        description: 'The rows.',
        resolve: ({ page }, _, context, info) =>
          charged(
            page.entries.map(({ row }) => row),
            context,
            info,
          ),
      }),
      edges: t.field({
        type: [edge],
        nullable: false,
        description: 'The rows with their cursors.',
        resolve: (connection, _, context, info) =>
          charged(
            connection.page.entries.map(({ row }, index) => ({ connection, index, row })),
            context,
            info,
          ),
      }),
      pageInfo: t.field({
        type: PageInfo,
        nullable: false,
        description: 'Where the page stands.',
        resolve: (connection) => connection,
      }),
      totalCount: t.int({
        description:
          'How many rows match the filter, on all pages. It costs nothing unless selected.',
        resolve: ({ listing, page }) => {
          const isAll = page.entries.length > 0 && page.previousId === null && page.nextId === null;
          return isAll ? page.entries.length : listing.count();
        },
      }),
      counts: t.field({
        type: [counts.group],
        description:
          'The rows that match the filter, on all pages, counted in groups. The largest comes first.',
        args: {
          by: t.arg({
            type: [counts.by],
            required: true,
            description: 'The fields that a group shares.',
          }),
        },
        resolve: async ({ listing }, { by }) =>
          countBy(
            sortKeys(
              resource,
              by.map((field) => ({ field })),
            ),
            await listing.rows(),
          ),
      }),
    }),
  });
  return { connection, filter: filterOf(resource), order: orderOf(resource) };
}

const types = new Map<Resource, ReturnType<typeof defineTypes>>();

interface ConnectionOptions<Parent> {
  description: string;
  /** Paths below a row that need more than a list entry holds. */
  wholeFields?: readonly string[] | undefined;
  /** Supplies the rows, where they are not one of ASM's lists. */
  rows?: ((parent: Parent, loaders: Loaders) => Maybe<Row[]>) | undefined;
}

type ObjectFields<Parent> = PothosSchemaTypes.ObjectFieldBuilder<SchemaTypes, Parent>;
type Fields<Parent> =
  PothosSchemaTypes.QueryFieldBuilder<SchemaTypes, Parent> | ObjectFields<Parent>;

/** Makes a connection field, with its filter, order and paging arguments. */
export function connectionField<Parent>(
  resource: Resource,
  { description, wholeFields = [], rows }: ConnectionOptions<Parent>,
) {
  const { connection, filter, order } = remember(types, resource, () => defineTypes(resource));
  const wholePaths = wholeFields.flatMap((path) => [`nodes.${path}`, `edges.node.${path}`]);
  const size = `${DEFAULT_PAGE_SIZE} by default, and at most ${MAX_PAGE_SIZE}.`;
  return (t: Fields<Parent>): FieldMap[string] =>
    (t as ObjectFields<Parent>).field({
      type: connection,
      description,
      args: {
        filter: t.arg({ type: filter, description: 'Which rows.' }),
        orderBy: t.arg({
          type: [order],
          description: "Sort keys. Without any, rows come in ASM's order.",
        }),
        first: t.arg.int({ description: `How many rows from the start: ${size}` }),
        after: t.arg.string({ description: 'Begin after this cursor.' }),
        last: t.arg.int({ description: `How many rows from the end: ${size}` }),
        before: t.arg.string({ description: 'End before this cursor.' }),
      },
      resolve: async (parent, args, { loaders, feed }, info) => {
        const keys = sortKeys(resource, args.orderBy ?? []);
        const scope = scopeOf(
          resource.name,
          args.filter,
          keys.map(({ name, descending }) => [name, descending]),
        );
        // In an export, a list inside a row is whole unless a size is asked for.
        const isUncut = feed && (args.first ?? args.last ?? null) === null;
        const request = { ...pageRequest(scope, args), ...(isUncut && { size: Infinity }) };
        const total = selects(info, 'totalCount') ? 'total' : undefined;
        const listing = new ListQuery(loaders, {
          resource,
          filter: readFilter(resource, args.filter),
          order: keys,
          whole: wholePaths.some((path) => selects(info, path)),
          counts: selects(info, 'counts') ? 'groups' : total,
          rows: rows && (() => rows(parent, loaders)),
        });
        if (feed && !info.path.prev) {
          const entries = entriesOf(resource, [], await feed(listing, args.first ?? MAX_PAGE_SIZE));
          for (const { id, row } of entries) loaders.prime(resource, id, row);
          return { listing, scope, page: { ...NO_PAGE, entries } };
        }
        const needsPage = ['nodes', 'edges', 'pageInfo'].some((name) => selects(info, name));
        return { listing, scope, page: needsPage ? await listing.page(request) : NO_PAGE };
      },
    });
}
