import { applianceShape } from '../asm/resources/appliance.js';
import { ENTITIES } from '../asm/resources/index.js';
import type { Gap, ListName, ListState } from '../store/history/archive.js';
import { encodeLogCursor } from '../store/history/cursor.js';
import { fromAppliance } from './appliances/origin.js';
import { builder, type SchemaTypes } from './builder.js';
import { changesField } from './changes/connection.js';
import type { Context } from './context.js';
import { typeOf } from './derive/shapes.js';
import { EntityType } from './node.js';

async function readHistory(context: Context) {
  const keys = context.appliances.map(({ appliance }) => appliance);
  const archive = await context.readHistory().history.read(keys);
  const [log, lists, gaps] = await Promise.all([archive.log(), archive.lists(), archive.gaps()]);
  const types = ENTITIES.filter((type) => !context.rights.hidden.has(type)).map(({ name }) => name);
  const shown = <Item extends ListName>(items: Item[]) =>
    keys.flatMap((key) =>
      items
        .filter(({ appliance, type }) => appliance === key && types.includes(type))
        .map((item) => fromAppliance(key, item)),
    );
  return {
    cursor: encodeLogCursor(log.id, log.head),
    lists: shown(lists).sort((a, b) => types.indexOf(a.type) - types.indexOf(b.type)),
    gaps: shown(gaps).sort((a, b) => a.from - b.from),
  };
}

const listFields = <Parent extends ListName>(
  t: PothosSchemaTypes.ObjectFieldBuilder<SchemaTypes, Parent>,
) => ({
  type: t.field({
    type: EntityType,
    nullable: false,
    description: 'Which list.',
    resolve: ({ type }) => type,
  }),
  appliance: t.field({
    type: typeOf(applianceShape),
    nullable: false,
    description: 'Whose list.',
    resolve: (_, __, { loaders }) => loaders.client.appliance.row,
  }),
});

const HistoryGap = builder.objectRef<Gap>('HistoryGap').implement({
  description:
    'A span in which a list was not recorded. What changed in it shows as one change at its end.',
  fields: (t) => ({
    ...listFields(t),
    from: t.expose('from', { type: 'DateTime', nullable: false, description: 'When it began.' }),
    to: t.expose('to', { type: 'DateTime', description: 'When it ended. Null while it lasts.' }),
    reason: t.exposeString('reason', { nullable: false, description: 'Why, in words.' }),
  }),
});

const RecordedList = builder.objectRef<ListState>('RecordedList').implement({
  description: 'How far one list has been recorded.',
  fields: (t) => ({
    ...listFields(t),
    since: t.expose('since', {
      type: 'DateTime',
      nullable: false,
      description: 'Its first reading, or where pruning has got to.',
    }),
    readAt: t.expose('readAt', {
      type: 'DateTime',
      nullable: false,
      description: 'When its latest recorded reading began.',
    }),
  }),
});

const History = builder.objectRef<Awaited<ReturnType<typeof readHistory>>>('History').implement({
  description: 'What the history covers.',
  fields: (t) => ({
    since: t.field({
      type: 'DateTime',
      description:
        'When it begins: the earliest `since` of its lists. Null until the first has been recorded.',
      resolve: ({ lists }) =>
        lists.length > 0 ? Math.min(...lists.map(({ since }) => since)) : null,
    }),
    lists: t.expose('lists', {
      type: [RecordedList],
      nullable: false,
      description: 'The lists that have been recorded.',
    }),
    gaps: t.expose('gaps', {
      type: [HistoryGap],
      nullable: false,
      description: 'The spans in which a list was not recorded, oldest first.',
    }),
    cursor: t.exposeString('cursor', {
      nullable: false,
      description: 'The present end of the changes, for `after` of `changes` or `entitiesChanged`.',
    }),
  }),
});

builder.queryField(
  'changes',
  changesField('What has been added, changed or removed, oldest first. It needs history.'),
);

builder.queryField('history', (t) =>
  t.field({
    type: History,
    description: 'Since when changes are recorded, and where the gaps are. It needs history.',
    resolve: (_, __, context) => readHistory(context),
  }),
);
