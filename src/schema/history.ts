import { ENTITIES } from '../asm/resources/index.js';
import type { Gap, ListName, ListState } from '../store/history/archive.js';
import { encodeLogCursor } from '../store/history/cursor.js';
import { builder } from './builder.js';
import { changesField } from './changes/connection.js';
import type { Context } from './context.js';
import { EntityType } from './node.js';

async function readHistory(context: Context) {
  const { history, appliance } = context.readHistory();
  const archive = await history.read();
  const [log, lists, gaps] = await Promise.all([archive.log(), archive.lists(), archive.gaps()]);
  const types = ENTITIES.filter((type) => !context.rights.hidden.has(type)).map(({ name }) => name);
  const isShown = (list: ListName) => list.appliance === appliance && types.includes(list.type);
  return {
    cursor: encodeLogCursor(log.id, log.head),
    lists: lists.filter(isShown).sort((a, b) => types.indexOf(a.type) - types.indexOf(b.type)),
    gaps: gaps.filter(isShown).sort((a, b) => a.from - b.from),
  };
}

const HistoryGap = builder.objectRef<Gap>('HistoryGap').implement({
  description:
    'A span in which a list was not recorded. What changed in it shows as one change at its end.',
  fields: (t) => ({
    type: t.expose('type', { type: EntityType, nullable: false, description: 'Which list.' }),
    from: t.expose('from', { type: 'DateTime', nullable: false, description: 'When it began.' }),
    to: t.expose('to', { type: 'DateTime', description: 'When it ended. Null while it lasts.' }),
    reason: t.exposeString('reason', { nullable: false, description: 'Why, in words.' }),
  }),
});

const RecordedList = builder.objectRef<ListState>('RecordedList').implement({
  description: 'How far one list has been recorded.',
  fields: (t) => ({
    type: t.expose('type', { type: EntityType, nullable: false, description: 'Which list.' }),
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
