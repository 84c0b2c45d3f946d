import type { Resource } from '../../asm/model/resource.js';
import { badInput, GatewayError } from '../../base/errors.js';
import { MAX_PAGE_SIZE } from '../../query/page.js';
import type { Change } from '../../store/compare.js';
import { type Batch, followLists } from '../../store/feed.js';
import { builder } from '../builder.js';
import type { Context } from '../context.js';
import { sourcesBehind } from '../hidden.js';
import { globalId } from '../ids.js';
import { asNode, EntityType, entitiesNamed, Node } from '../node.js';

/** A change, with the batch that has the entity as it then was. */
type Event = Change & { batch: Batch };

function follow({ loaders: { lists } }: Context, types: readonly Resource[]) {
  const { mirror } = lists.access.store;
  if (!mirror)
    throw badInput(
      'Changes are found by the mirror, which is off. GATEWAY_MIRROR_INTERVAL_MS turns it on.',
    );
  if (!mirror.serves(lists.client))
    throw new GatewayError(
      'FORBIDDEN',
      'The mirror holds what the service account reads, and serves no caller who acts as another ASM user.',
    );
  if (types.length === 0) throw badInput('`types` is empty. Name at least one.');
  const unlisted = types.find(({ listed }) => !listed);
  if (unlisted)
    throw badInput(`ASM has no list of ${unlisted.name}. Follow the entities that hold them.`);
  return followLists(
    types.map((type) => mirror.listToFollow(type)),
    mirror.oldVersions,
    lists,
  );
}

/** Leaves out the fields that a role hides, and so a change to nothing else. */
function visibleChanges(
  changes: readonly Change[],
  hidden: ReadonlySet<Resource>,
): readonly Change[] {
  if (hidden.size === 0) return changes;
  return changes.flatMap((change) => {
    const fields = change.fields.filter(
      (name) => !sourcesBehind(change.resource, name).some((source) => hidden.has(source)),
    );
    return change.kind === 'CHANGED' && fields.length === 0 ? [] : { ...change, fields };
  });
}

async function* events(context: Context, types: readonly Resource[]): AsyncGenerator<Event[]> {
  for await (const batch of follow(context, types)) {
    const changes = visibleChanges(batch.changes, context.rights.hidden);
    if (changes.length === 0 && batch.changes.length > 0) continue;
    let start = 0;
    do {
      yield changes.slice(start, start + MAX_PAGE_SIZE).map((change) => ({ ...change, batch }));
      start += MAX_PAGE_SIZE;
    } while (start < changes.length);
  }
}

const ChangeKind = builder.enumType('ChangeKind', {
  description: 'What happened to an entity.',
  values: {
    ADDED: { description: 'It is new to its list.' },
    CHANGED: { description: 'Some of its fields differ.' },
    REMOVED: { description: 'Its list no longer has it.' },
  },
});

const EntityChange = builder.objectRef<Event>('EntityChange').implement({
  description: 'A difference between two readings of a list.',
  fields: (t) => ({
    kind: t.field({
      type: ChangeKind,
      nullable: false,
      description: 'What happened.',
      resolve: ({ kind }) => kind,
    }),
    type: t.field({
      type: EntityType,
      nullable: false,
      description: 'The type of the entity.',
      resolve: ({ resource }) => resource.name,
    }),
    nodeId: t.id({
      nullable: false,
      description: 'The `id` of the entity.',
      resolve: ({ resource, refId }) => globalId(resource, refId),
    }),
    refId: t.exposeString('refId', { nullable: false, description: 'Its `refId`.' }),
    fields: t.stringList({
      nullable: false,
      description: 'The names of the fields that differ. Empty unless it was CHANGED.',
      resolve: ({ fields }) => fields,
    }),
    node: t.field({
      type: Node,
      description: 'The entity as that refresh found it. Null if it was removed.',
      resolve: ({ resource, refId, batch }) => {
        const row = batch.rows?.get(refId);
        return row ? asNode(resource, row) : null;
      },
    }),
  }),
});

builder.subscriptionField('entitiesChanged', (t) =>
  t.field({
    type: [EntityChange],
    description:
      'First an empty list, and then what each refresh of the mirror finds added, changed or removed. It ends with an error before it would leave anything out.',
    args: {
      types: t.arg({ type: [EntityType], required: true, description: 'Which lists to follow.' }),
    },
    subscribe: (_, { types }, context) => events(context, entitiesNamed(types)),
    resolve: (changes, _, context) => {
      context.discardReads();
      return changes;
    },
  }),
);
