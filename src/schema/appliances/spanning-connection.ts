import { idOf } from '../../asm/model/resource.js';
import { DEFAULT_KEY } from '../../asm/resources/appliance.js';
import type { Row } from '../../asm/wire/value.js';
import { checkList, encodeCursor } from '../../query/cursor.js';
import { continuedOrder } from '../../query/order.js';
import type { PageRequest } from '../../query/page.js';
import type { Context } from '../context.js';
import type { Connection } from '../derive/connection-types.js';
import { originOf } from './origin.js';
import { innerOrder, isByAppliance, SpanningList, type SpanningOptions } from './spanning-list.js';
import { type SpanningPage, spanningPage } from './spanning-page.js';
import { spanningStream } from './spanning-stream.js';

interface Question {
  options: SpanningOptions;
  request: PageRequest;
  scope(): string;
  needsPage: boolean;
}

/** Whether a root list is that of the appliance of `ASM_URL` alone, whose cursors name no appliance. */
export const isOfDefaultAlone = (context: Context, { options, request }: Question) =>
  !context.isSpanning &&
  context.appliance === DEFAULT_KEY &&
  !options.order.some(isByAppliance) &&
  !(request.after?.origin ?? request.before?.origin);

/** A root connection over all the appliances of a context. In an export, a batch has `batchSize` rows. */
export async function spanningConnection(
  context: Context,
  { options, request, scope, needsPage }: Question,
  batchSize: number,
): Promise<Connection> {
  const order = continuedOrder(innerOrder(options), request.after ?? request.before);
  checkList(request, order, () => '');
  const list = new SpanningList(context, options, order);
  const connectionOf = (rows: Row[], page?: SpanningPage): Connection => ({
    rows,
    cursorAt(index) {
      const cursor = page?.cursorAt(index);
      return cursor ? encodeCursor(scope(), '', cursor) : null;
    },
    hasNextPage: () => page?.hasNext ?? false,
    hasPreviousPage: () => page?.hasPrevious ?? false,
    count: () => list.count(page?.sizes ?? new Map()),
    groups: (keys, check) => list.groups(keys, check),
  });
  if (!needsPage) return connectionOf([]);
  if (context.feed) {
    const { resource } = options;
    const batch = await context.feed({ stream: () => spanningStream(list) }, batchSize);
    for (const row of batch) {
      const { loaders } = context.on(originOf(row) ?? context.appliance);
      loaders.prime(resource, idOf(resource, row), row);
    }
    return connectionOf(batch);
  }
  const page = await spanningPage(list, request);
  const rows = page.slots.map(({ member, entry }) => list.marked(member.key, entry.row));
  return connectionOf(rows, page);
}
