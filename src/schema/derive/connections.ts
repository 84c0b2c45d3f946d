import type { FieldMap } from '@pothos/core';
import type { GraphQLResolveInfo } from 'graphql';
import type { Resource } from '../../asm/model/resource.js';
import type { Row } from '../../asm/wire/value.js';
import { A } from '../../base/english.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import { remember } from '../../base/remember.js';
import { ListQuery } from '../../loaders/list-query.js';
import type { Loaders } from '../../loaders/loaders.js';
import { checkList, encodeCursor, scopeOf } from '../../query/cursor.js';
import { namesIn } from '../../query/filter.js';
import { continuedOrder, orderSignature } from '../../query/order.js';
import {
  cursorAt,
  DEFAULT_PAGE_SIZE,
  entriesOf,
  MAX_PAGE_SIZE,
  type Page,
  type PageArguments,
  pageRequest,
} from '../../query/page.js';
import { builder, type SchemaTypes } from '../builder.js';
import type { Context } from '../context.js';
import { unbuilt } from './answer-size.js';
import { countTypesOf, groupKeys } from './counts.js';
import { filterOf, readFilter } from './filters.js';
import { type GivenKey, orderOf, sortKeys } from './order.js';
import { dataMemo, namesBelow, oncePerField, selects } from './selection.js';
import { typeOf } from './shapes.js';

interface Connection {
  listing: ListQuery;
  page: Page;
  scope(): string;
  list(): string;
}

interface Edge {
  connection: Connection;
  index: number;
  row: Row;
}

const NO_PAGE: Page = { entries: [], previousId: null, nextId: null };

function cursorText({ page, scope, list }: Connection, index: number): string | null {
  const cursor = cursorAt(page, index);
  return cursor ? encodeCursor(scope(), list(), cursor) : null;
}

const PageInfo = builder.objectRef<Connection>('PageInfo').implement({
  description: 'Where a page stands in its list.',
  fields: (t) => ({
    hasNextPage: t.boolean({
      nullable: false,
      description:
        'Whether rows follow it. With `first` and `before`, only those before that cursor count.',
      resolve: ({ page }) => page.nextId !== null && page.reached !== 'before',
    }),
    hasPreviousPage: t.boolean({
      nullable: false,
      description:
        'Whether rows come before it. With `last` and `after`, only those after that cursor count.',
      resolve: ({ page }) => page.previousId !== null && page.reached !== 'after',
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
  const keysOf = oncePerField((_, by: string[]) => groupKeys(resource, by));
  const edge = builder.objectRef<Edge>(`${name}Edge`).implement({
    description: `${A(name)} with its cursor.`,
    fields: (t) => ({
      node: t.expose('row', { type: node, nullable: false, description: 'The row.' }),
      cursor: t.string({
        nullable: false,
        description: 'Its place, under this filter and order.',
        resolve: ({ connection, index }) => cursorText(connection, index) ?? '',
      }),
    }),
  });
  const connection = builder.objectRef<Connection>(`${name}Connection`).implement({
    description: `A page of ${name}.`,
    extensions: { shape: resource },
    fields: (t) => ({
      nodes: t.field({
        type: [node],
        nullable: false,
        description: 'The rows.',
        resolve: ({ page }) => page.entries.map(({ row }) => row),
      }),
      edges: t.field({
        type: [edge],
        nullable: false,
        description: 'The rows with their cursors.',
        resolve: (connection) =>
          connection.page.entries.map(({ row }, index) => ({ connection, index, row })),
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
        type: [countTypesOf(resource).group],
        description:
          'The rows that match the filter, on all pages, counted and summed in groups. The largest comes first.',
        args: {
          by: t.arg({
            type: [countTypesOf(resource).by],
            required: true,
            description:
              'The fields and links that a group shares. With none, all rows are one group.',
          }),
        },
        resolve: ({ listing }, { by }, context, info) =>
          unbuilt(listing.groups(keysOf(info, by), () => context.charge(0))),
      }),
    }),
  });
  return { connection, filter: filterOf(resource), order: orderOf(resource) };
}

const types = new Map<Resource, ReturnType<typeof defineTypes>>();

const fieldsOfRows = (info: GraphQLResolveInfo) =>
  ['nodes', 'edges.node'].flatMap((path) => namesBelow(info, path));

interface ConnectionOptions<Parent> {
  description: string;
  /** Paths below a row that need more than a list entry holds. */
  fullFields?: readonly string[] | undefined;
  /** Supplies the rows, where they are not one of ASM's lists. */
  rows?: ((parent: Parent, loaders: Loaders) => MaybePromise<Row[]>) | undefined;
  /** Tells that list from all others of its type. */
  nameOf?: (parent: Parent, isOrdered: boolean) => string[];
}

interface ConnectionArguments extends PageArguments {
  filter?: unknown;
  orderBy?: readonly GivenKey[] | null | undefined;
}

type ObjectFields<Parent> = PothosSchemaTypes.ObjectFieldBuilder<SchemaTypes, Parent>;
type Fields<Parent> =
  PothosSchemaTypes.QueryFieldBuilder<SchemaTypes, Parent> | ObjectFields<Parent>;

/** Makes a connection field, with its filter, order and paging arguments. */
export function connectionField<Parent>(
  resource: Resource,
  { description, fullFields = [], rows, nameOf }: ConnectionOptions<Parent>,
) {
  const { connection, filter, order } = remember(types, resource, () => defineTypes(resource));
  const fullPaths = fullFields.flatMap((path) => [`nodes.${path}`, `edges.node.${path}`]);
  const size = `${DEFAULT_PAGE_SIZE} by default, and at most ${MAX_PAGE_SIZE}.`;

  const planOf = oncePerField((info, args: ConnectionArguments) => {
    const keys = sortKeys(resource, args.orderBy ?? []);
    let digest: string | undefined;
    const scope = () => {
      digest ??= scopeOf(resource.name, args.filter, orderSignature(keys));
      return digest;
    };
    const total = selects(info, 'totalCount') ? 'total' : undefined;
    const request = pageRequest(scope, args);
    return {
      scope,
      request,
      options: {
        resource,
        filter: readFilter(resource, args.filter),
        order: continuedOrder(keys, request.after ?? request.before),
        full: fullPaths.some((path) => selects(info, path)),
        uses: [...fieldsOfRows(info), ...namesIn(args.filter), ...keys.map(({ name }) => name)],
        counts: selects(info, 'counts') ? 'groups' : total,
      } as const,
      needsPage: ['nodes', 'edges', 'pageInfo'].some((name) => selects(info, name)),
      byParent: dataMemo<Parent, Connection>(),
    };
  });

  function connectionOf(
    parent: Parent,
    args: ConnectionArguments,
    { loaders, feed }: Context,
    info: GraphQLResolveInfo,
  ): MaybePromise<Connection> {
    const { scope, request, options, needsPage, byParent } = planOf(info, args);
    return byParent(loaders, parent, () => {
      let digest: string | undefined;
      const list = () => {
        digest ??= nameOf ? scopeOf(nameOf(parent, options.order.length > 0)) : '';
        return digest;
      };
      checkList(request, options.order, list);
      const listing = new ListQuery(loaders, {
        ...options,
        rows: rows && (() => rows(parent, loaders)),
      });
      const withPage = (page: Page) => ({ listing, scope, list, page });
      if (!needsPage) return withPage(NO_PAGE);
      if (feed && !info.path.prev) {
        return feed(listing, args.first ?? MAX_PAGE_SIZE).then((batch) => {
          const entries = entriesOf(resource, [], batch);
          for (const { id, row } of entries) loaders.prime(resource, id, row);
          return withPage({ ...NO_PAGE, entries });
        });
      }
      // In an export, a list inside a row has all its rows unless a size is asked for.
      const isUncut = feed && (args.first ?? args.last ?? null) === null;
      return listing.page(isUncut ? { ...request, size: Infinity } : request).then(withPage);
    });
  }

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
      resolve: connectionOf,
    });
}
