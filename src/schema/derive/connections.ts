import type { FieldMap } from '@pothos/core';
import type { GraphQLResolveInfo } from 'graphql';
import type { Resource } from '../../asm/model/resource.js';
import { DEFAULT_KEY } from '../../asm/resources/appliance.js';
import type { Row } from '../../asm/wire/value.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import { remember } from '../../base/remember.js';
import { ListQuery } from '../../loaders/list-query.js';
import type { Loaders } from '../../loaders/loaders.js';
import { checkList, checkNested, encodeCursor, scopeOf } from '../../query/cursor.js';
import { namesIn } from '../../query/filter.js';
import { continuedOrder, orderSignature } from '../../query/order.js';
import {
  cursorAt,
  entriesOf,
  MAX_PAGE_SIZE,
  type Page,
  type PageArguments,
  pageRequest,
} from '../../query/page.js';
import { isOfDefaultAlone, spanningConnection } from '../appliances/spanning-connection.js';
import type { SchemaTypes } from '../builder.js';
import type { Context } from '../context.js';
import { type Connection, connectionTypeOf, pagingArguments } from './connection-types.js';
import { filterOf, readFilter } from './filters.js';
import { type GivenKey, orderOf, sortKeys } from './order.js';
import { dataMemo, namesBelow, oncePerField, selects } from './selection.js';
import { typeOf } from './shapes.js';

const NO_PAGE: Page = { entries: [], previousId: null, nextId: null };

class ListConnection implements Connection {
  readonly rows: Row[];

  constructor(
    private readonly listing: ListQuery,
    private readonly page: Page,
    private readonly scope: () => string,
    private readonly list: () => string,
  ) {
    this.rows = page.entries.map(({ row }) => row);
  }

  cursorAt(index: number): string | null {
    const cursor = cursorAt(this.page, index);
    return cursor ? encodeCursor(this.scope(), this.list(), cursor) : null;
  }

  hasNextPage(): boolean {
    return this.page.nextId !== null && this.page.reached !== 'before';
  }

  hasPreviousPage(): boolean {
    return this.page.previousId !== null && this.page.reached !== 'after';
  }

  count(): MaybePromise<number> {
    const { entries, previousId, nextId } = this.page;
    const isAll = entries.length > 0 && previousId === null && nextId === null;
    return isAll ? entries.length : this.listing.count();
  }

  groups(...given: Parameters<Connection['groups']>) {
    return this.listing.groups(...given);
  }
}

const defineTypes = (resource: Resource) => ({
  connection: connectionTypeOf(resource, typeOf(resource)),
  filter: filterOf(resource),
  order: orderOf(resource),
});

const types = new Map<Resource, ReturnType<typeof defineTypes>>();

const fieldsOfRows = (info: GraphQLResolveInfo) =>
  ['nodes', 'edges.node'].flatMap((path) => namesBelow(info, path));

interface ConnectionOptions<Parent> {
  description: string;
  /** Paths below a row that need more than a list entry holds. */
  fullFields?: readonly string[] | undefined;
  /** Supplies the rows, where they are not one of ASM's lists. */
  rows?: ((parent: Parent, loaders: Loaders) => MaybePromise<Row[]>) | undefined;
  /** Tells a list below a row from all others of its type. A root list has none. */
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

  const planOf = oncePerField((info, args: ConnectionArguments) => {
    const keys = sortKeys(resource, args.orderBy ?? []);
    let digest: string | undefined;
    const scope = () => {
      digest ??= scopeOf(resource.name, args.filter, orderSignature(keys));
      return digest;
    };
    const total = selects(info, 'totalCount') ? 'total' : undefined;
    const request = pageRequest(scope, args);
    const uses = [...fieldsOfRows(info), ...namesIn(args.filter), ...keys.map(({ name }) => name)];
    return {
      scope,
      request,
      options: {
        resource,
        filter: readFilter(resource, args.filter),
        order: continuedOrder(keys, request.after ?? request.before),
        full: fullPaths.some((path) => selects(info, path)),
        uses: uses.filter((name) => name !== 'appliance'),
        counts: selects(info, 'counts') ? 'groups' : total,
      } as const,
      keys,
      namesAppliance: namesIn(args.filter).includes('appliance'),
      needsPage: ['nodes', 'edges', 'pageInfo'].some((name) => selects(info, name)),
      byParent: dataMemo<Parent, Connection>(),
    };
  });

  function connectionOf(
    parent: Parent,
    args: ConnectionArguments,
    context: Context,
    info: GraphQLResolveInfo,
  ): MaybePromise<Connection> {
    const plan = planOf(info, args);
    const { scope, request, options, needsPage, byParent } = plan;
    if (!nameOf && (plan.namesAppliance || !isOfDefaultAlone(context, plan))) {
      const own = rows && ((loaders: Loaders) => rows(parent, loaders));
      const question = { ...plan, options: { ...options, order: plan.keys, rows: own } };
      return spanningConnection(context, question, args.first ?? MAX_PAGE_SIZE);
    }
    const { loaders, feed, appliance } = context;
    const isDefault = appliance === DEFAULT_KEY;
    return byParent(loaders, parent, () => {
      let digest: string | undefined;
      const list = () => {
        const realm = isDefault ? [] : [appliance];
        digest ??= nameOf ? scopeOf([...realm, ...nameOf(parent, options.order.length > 0)]) : '';
        return digest;
      };
      checkNested(request, options.order, isDefault);
      checkList(request, options.order, list);
      const listing = new ListQuery(loaders, {
        ...options,
        rows: rows && (() => rows(parent, loaders)),
      });
      const withPage = (page: Page) => new ListConnection(listing, page, scope, list);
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
          description:
            "Sort keys. Without any, rows come in ASM's order, appliance after appliance.",
        }),
        ...pagingArguments(t as ObjectFields<Parent>),
      },
      resolve: connectionOf,
    });
}
