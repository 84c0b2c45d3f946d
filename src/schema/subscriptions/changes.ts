import type { Resource } from '../../asm/model/resource.js';
import { badInput, GatewayError, toError } from '../../base/errors.js';
import { MAX_PAGE_SIZE } from '../../query/page.js';
import { type FeedEvent, followLists, followMirror } from '../../store/feed.js';
import { cursorOf, isLogCursor } from '../../store/history/cursor.js';
import { followLog } from '../../store/history/log-feed.js';
import { across } from '../appliances/across.js';
import { isOutage, withAppliance } from '../appliances/failure.js';
import { fromAppliance } from '../appliances/origin.js';
import { requireReachable } from '../appliances/reach.js';
import { builder } from '../builder.js';
import { EntityChange } from '../changes/type.js';
import { visibleChange } from '../changes/visible.js';
import type { Context } from '../context.js';
import { EntityType, entitiesNamed } from '../node.js';

function followedOn({ appliance, loaders: { lists } }: Context, types: readonly Resource[]) {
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
  const followed = types.map((type) => mirror.listToFollow(type));
  return { appliance, lists: followed, oldVersions: mirror.oldVersions, reader: lists };
}

function batchesOf(context: Context, types: readonly Resource[]) {
  const followed = context.appliances.map((own) => followedOn(own, types));
  return followLists(followed, signalOf(context), ({ appliance, error }, isLast) => {
    if (!context.isSpanning) return error;
    const goesOn = context.leeway && !isLast && isOutage(error);
    return goesOn ? undefined : toError(withAppliance(appliance, error));
  });
}

const signalOf = ({ appliances: [first] }: Context) => first?.loaders.client.signal;

function follow(context: Context, types: readonly Resource[], given: string | undefined) {
  const { lastEventId, hasHistory } = context;
  // A client that reconnects repeats its first arguments, so the header is the later of the two.
  const after = lastEventId && (hasHistory || isLogCursor(lastEventId)) ? lastEventId : given;
  if (!hasHistory && after === undefined) return followMirror(batchesOf(context, types));
  const { history } = context.readHistory();
  const appliances = context.appliances.map(({ appliance }) => appliance);
  const query = { appliances, types: types.map(({ name }) => name) };
  return followLog(history, query, after, batchesOf(context, types), signalOf(context));
}

async function* events(
  context: Context,
  types: readonly Resource[],
  after: string | undefined,
): AsyncGenerator<FeedEvent> {
  const missing = new Set<string>();
  for await (const { changes: all, place, lost = [] } of follow(context, types, after)) {
    const news = lost.filter(({ appliance }) => !missing.has(appliance));
    for (const { appliance } of news) {
      missing.add(appliance);
      context.leeway?.leaveOut(appliance);
    }
    const changes = all.flatMap((change) => {
      const shown = !missing.has(change.appliance) && visibleChange(change, context.rights.hidden);
      return shown ? fromAppliance(change.appliance, shown) : [];
    });
    if (changes.length + news.length === 0 && all.length + lost.length > 0) continue;
    let start = 0;
    do {
      const part = changes.slice(start, start + MAX_PAGE_SIZE);
      start += MAX_PAGE_SIZE;
      yield { changes: part, place: place && start < changes.length ? part.at(-1) : place };
    } while (start < changes.length);
  }
}

/** A new feed's first event waits for every appliance, so `partial` first leaves out any that hangs. */
async function open(context: Context, types: readonly Resource[], after: string | undefined) {
  if (context.leeway && !after && !context.lastEventId)
    await across(context.appliances, requireReachable);
  return events(context, types, after);
}

builder.subscriptionField('entitiesChanged', (t) =>
  t.field({
    type: [EntityChange],
    description:
      'First an empty list, and then what each refresh of the mirror finds added, changed or removed. It ends with an error before it would leave anything out. With history, `extensions.cursor` of each event is the place to resume from.',
    args: {
      types: t.arg({ type: [EntityType], required: true, description: 'Which lists to follow.' }),
      after: t.arg.string({
        description:
          'Begin with the recorded changes after this cursor. It needs history. The header `Last-Event-ID` overrides it.',
      }),
    },
    subscribe: (_, { types, after }, context) =>
      open(context, entitiesNamed(types), after ?? undefined),
    resolve: ({ changes, place }: FeedEvent, _, context) => {
      context.discardReads();
      context.stream.eventCursor = place && cursorOf(place);
      return changes;
    },
  }),
);
