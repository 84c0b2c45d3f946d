import type { FieldMap } from '@pothos/core';
import type { GraphQLResolveInfo } from 'graphql';
import { idOf, type Resource } from '../../asm/model/resource.js';
import { ENTITIES } from '../../asm/resources/index.js';
import type { Row } from '../../asm/wire/value.js';
import { onceFor, remember } from '../../base/remember.js';
import type { Key } from '../../loaders/link.js';
import type { Batch, Loaders } from '../../loaders/loaders.js';
import { Grouping } from '../../query/counts.js';
import { MAX_PAGE_SIZE, type PageArguments, pageExtent } from '../../query/page.js';
import type { ToldChange } from '../../store/feed.js';
import { ChangeList, type Span } from '../../store/history/change-list.js';
import { cursorOf, decodeLogCursor } from '../../store/history/cursor.js';
import type { History } from '../../store/history/history.js';
import { across } from '../appliances/across.js';
import { fromAppliance } from '../appliances/origin.js';
import type { SchemaTypes } from '../builder.js';
import type { Context } from '../context.js';
import { type Connection, connectionTypeOf, pagingArguments } from '../derive/connection-types.js';
import { filterOf } from '../derive/filters.js';
import { oncePerField, selects } from '../derive/selection.js';
import { selectionOf } from './selection.js';
import { entityChange } from './shape.js';
import { EntityChange } from './type.js';

type List = ChangeList<ToldChange>;
type Arguments = PageArguments & { filter?: unknown };

const RECORDS_PER_COST = 16;

const EntityChangeConnection = connectionTypeOf(entityChange, EntityChange);

const logs = new WeakMap<Loaders, ReturnType<typeof readLog>>();

async function readLog(history: History, appliances: readonly string[]) {
  const archive = await history.read(appliances);
  return { archive, log: await archive.log() };
}

/** The keys of the appliances that a filter admits. Each must have a history at the time asked for. */
async function admitted(context: Context, admits: (key: string) => boolean) {
  const asked = context.appliances.filter(({ appliance }) => admits(appliance));
  if (context.isSpanning)
    await across(asked, ({ pastRefusal }) => {
      if (pastRefusal) throw pastRefusal();
    });
  return asked.map(({ appliance }) => appliance);
}

/** Groups need a row for each record, but those with the same values can be one object. */
async function groupsOf(list: List, keys: readonly Key[], context: Context) {
  const rows: Row[] = [];
  const samples = new Map<string, Row>();
  for await (const changes of list.stream()) {
    for (const change of changes) {
      const values = keys.map(({ name, field, via }) => [
        name,
        via ? change.appliance : field.read(change),
      ]);
      rows.push(remember(samples, JSON.stringify(values), () => Object.fromEntries(values)));
    }
    context.charge(changes.length / RECORDS_PER_COST);
  }
  const rowOf = ({ appliance }: Row) => {
    const own = context.on(String(appliance));
    return fromAppliance(own.appliance, own.loaders.client.appliance.row);
  };
  const linked = keys.map((key) => (key.via ? { ...key, rowOf } : key));
  return Grouping.of(rows, linked, context.pace);
}

/** What a field asks of the log, for the whole list or for each of its parents in a batch. */
async function planOf(
  types: readonly Resource[],
  args: Arguments,
  context: Context,
  info: GraphQLResolveInfo,
) {
  const { pace, rights, feed } = context;
  const { history, at } = context.readHistory();
  const [{ admits, select }, extent] = [selectionOf(args.filter), pageExtent(args)];
  const appliances = await admitted(context, admits);
  const { archive, log } = await (context.isSpanning
    ? readLog(history, appliances)
    : remember(logs, context.loaders, () => readLog(history, [context.appliance])));
  const [after, before] = [args.after, args.before].map((cursor) =>
    typeof cursor === 'string' ? decodeLogCursor(cursor, log) : undefined,
  );
  const selection = select({ appliances, at, logId: log.id, types, hidden: rights.hidden });
  const list: List = new ChangeList(archive, log, selection, pace);
  // In an export, a list inside a row has all its rows unless a size is asked for.
  const size = feed && (args.first ?? args.last ?? null) === null ? Infinity : extent.size;
  const { backward } = extent;
  const needsPage = ['nodes', 'edges', 'pageInfo'].some((name) => selects(info, name));

  /** One more than the page, to tell whether there are more. */
  const page: Span = { after, before, size: size + 1, newestFirst: backward };
  /** The nearest record on the far side of the cursor at which the page begins. */
  let behind: Span | undefined;
  if (backward && before !== undefined) behind = { after: before - 1, size: 1, newestFirst: false };
  if (!backward && after !== undefined) behind = { before: after + 1, size: 1, newestFirst: true };

  const batchOf = onceFor(
    (span: Span): Batch<ToldChange[]> =>
      (refIds) =>
        list.takeEach(refIds, span, () => context.charge(1)),
  );
  const countEach: Batch<number> = (refIds) => list.countEach(refIds);

  return async (refId: string | undefined): Promise<Connection> => {
    const isRoot = refId === undefined;
    const take = (span: Span) =>
      isRoot ? list.take(span) : context.loaders.batch(batchOf(span), refId);
    const read = () =>
      feed && isRoot
        ? (feed(list, args.first ?? MAX_PAGE_SIZE) as Promise<ToldChange[]>)
        : take(page);
    const taken = needsPage ? await read() : [];
    const rows = backward ? taken.slice(0, size).reverse() : taken.slice(0, size);
    const hasMore = () => taken.length > size;
    const hasBehind = async () => behind !== undefined && (await take(behind)).length > 0;
    const isAll = needsPage && !hasMore() && after === undefined && before === undefined;
    return {
      rows,
      cursorAt: (index) => (rows[index] ? cursorOf(rows[index]) : null),
      hasNextPage: backward ? hasBehind : hasMore,
      hasPreviousPage: backward ? hasMore : hasBehind,
      count() {
        if (isAll) return rows.length;
        return isRoot ? list.count() : context.loaders.batch(countEach, refId);
      },
      groups: (keys) => groupsOf(isRoot ? list : list.of(refId), keys, context),
    };
  };
}

type ObjectFields = PothosSchemaTypes.ObjectFieldBuilder<SchemaTypes, Row>;
type Fields = ObjectFields | PothosSchemaTypes.QueryFieldBuilder<SchemaTypes, object>;

/** Makes a `changes` field: of one entity of a resource or, without one, of all. */
export function changesField(description: string, resource?: Resource) {
  const plansOf = oncePerField(() => new WeakMap<Loaders, ReturnType<typeof planOf>>());
  return (fields: Fields): FieldMap[string] => {
    const t = fields as ObjectFields;
    return t.field({
      type: EntityChangeConnection,
      description,
      args: {
        filter: t.arg({ type: filterOf(entityChange), description: 'Which changes.' }),
        ...pagingArguments(t),
      },
      resolve: async (row, args, context, info) => {
        if (!resource) return (await planOf(ENTITIES, args, context, info))(undefined);
        const connectionOf = await remember(plansOf(info), context.loaders, () =>
          planOf([resource], args, context, info),
        );
        return connectionOf(idOf(resource, row));
      },
    });
  };
}
