import DataLoader from 'dataloader';
import { applianceShape } from '../../asm/resources/appliance.js';
import type { Row } from '../../asm/wire/value.js';
import { badInput } from '../../base/errors.js';
import { remember } from '../../base/remember.js';
import type { Loaders } from '../../loaders/loaders.js';
import type { ToldChange } from '../../store/feed.js';
import type { RecordedWrite, ValueChange } from '../../store/history/archive.js';
import { cursorOf } from '../../store/history/cursor.js';
import { decodeRow } from '../../store/history/row-codec.js';
import { builder } from '../builder.js';
import type { Context } from '../context.js';
import { enumOf } from '../derive/scalars.js';
import { typeOf } from '../derive/shapes.js';
import { globalId } from '../ids.js';
import { asNode, EntityType, Node } from '../node.js';
import { changeKinds, entityChange, recordedWrite, resourceOf } from './shape.js';

const ROWS_AT_ONCE = 50;
/** A stored row is held whole, however little of it is asked for. */
const CHARACTERS_PER_COST = 1024;
const CHARACTERS_PER_WORK = 64;

async function storedRows(changes: readonly ToldChange[], context: Context) {
  context.charge(0);
  const versions = await (await context.readHistory().history.read()).rowsOf(changes);
  const rows: (Row | Error)[] = [];
  for (const [index, change] of changes.entries()) {
    const [version, resource] = [versions[index], resourceOf(change)];
    const size = version?.body.length ?? 0;
    context.charge(size / CHARACTERS_PER_COST);
    await context.pace.spend(size / CHARACTERS_PER_WORK);
    rows.push(
      version
        ? asNode(resource, decodeRow(resource, version, change.seenAt))
        : badInput('The entity as this change left it has been pruned.'),
    );
  }
  return rows;
}

const rowLoaders = new WeakMap<Loaders, DataLoader<ToldChange, Row, number>>();

function rowLoaderOf(context: Context) {
  return remember(rowLoaders, context.loaders, () => {
    // One batch after another, so that the cost limit stops them before all are in memory.
    let last: Promise<unknown> = Promise.resolve();
    const load = (changes: readonly ToldChange[]) => {
      const rows = last.then(() => storedRows(changes, context));
      last = rows;
      return rows;
    };
    return new DataLoader(load, {
      batchScheduleFn: context.pace.whenAtRest,
      maxBatchSize: ROWS_AT_ONCE,
      cacheKeyFn: ({ sequence }) => sequence,
    });
  });
}

function nodeOf(change: ToldChange, context: Context) {
  if (change.kind === 'REMOVED') return null;
  if (!change.batch) return rowLoaderOf(context).load(change);
  const row = change.batch.rows?.get(change.refId);
  return row ? asNode(resourceOf(change), row) : null;
}

const ValueChangeType = builder.objectRef<ValueChange>('ValueChange').implement({
  description: 'One value that differs. Secrets are masked.',
  fields: (t) => ({
    path: t.exposeString('path', {
      nullable: false,
      description: 'Where it stands, such as `health` or `firmware[BIOS.Setup.1-1].version`.',
    }),
    before: t.expose('before', { type: 'JSON', description: 'What it was.' }),
    after: t.expose('after', { type: 'JSON', description: 'What it became.' }),
  }),
});

const RecordedWriteType = builder.objectRef<RecordedWrite>(recordedWrite.name).implement({
  description: recordedWrite.description,
  extensions: { shape: recordedWrite },
  fields: (t) => {
    const { caller, operation, requestId } = recordedWrite.fields;
    return {
      caller: t.exposeString('caller', { description: caller.description }),
      operation: t.exposeString('operation', {
        nullable: false,
        description: operation.description,
      }),
      requestId: t.exposeString('requestId', {
        nullable: false,
        description: requestId.description,
      }),
    };
  },
});

const about = (name: keyof typeof entityChange.fields) => ({
  description: entityChange.fields[name].description,
});

export const EntityChange = builder.objectRef<ToldChange>(entityChange.name).implement({
  description: entityChange.description,
  fields: (t) => ({
    kind: t.expose('kind', { type: enumOf(changeKinds), nullable: false, ...about('kind') }),
    type: t.expose('type', { type: EntityType, nullable: false, ...about('type') }),
    nodeId: t.id({
      nullable: false,
      description: 'The `id` of the entity.',
      resolve: (change, _, { appliance }) => globalId(resourceOf(change), change.refId, appliance),
    }),
    appliance: t.field({
      type: typeOf(applianceShape),
      nullable: false,
      description: 'The appliance that the entity belongs to.',
      resolve: (_, __, { loaders }) => loaders.client.appliance.row,
    }),
    refId: t.exposeString('refId', { nullable: false, ...about('refId') }),
    name: t.exposeString('name', about('name')),
    fields: t.exposeStringList('fields', { nullable: false, ...about('fields') }),
    values: t.expose('values', {
      type: [ValueChangeType],
      nullable: false,
      description:
        'Each value that differs, before and after. Of an entity that came or went, those that say what it is. A last one with the path `*` says that there are more.',
    }),
    seenAt: t.expose('seenAt', { type: 'DateTime', nullable: false, ...about('seenAt') }),
    notBefore: t.expose('notBefore', { type: 'DateTime', nullable: false, ...about('notBefore') }),
    write: t.expose('write', { type: RecordedWriteType, ...about('write') }),
    cursor: t.string({
      nullable: false,
      description:
        'Its place in the history, for `after` of `changes` or `entitiesChanged`. A change that makes no record has the place of the last that did. Without history it leads nowhere.',
      resolve: cursorOf,
    }),
    node: t.field({
      type: Node,
      description:
        'The entity as that refresh found it. Null if it was removed. Its links lead to the lists that the request reads.',
      resolve: (change, _, context) => nodeOf(change, context),
    }),
  }),
});
