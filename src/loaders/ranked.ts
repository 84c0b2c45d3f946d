import type { Resource } from '../asm/model/resource.js';
import type { Row } from '../asm/wire/value.js';
import type { Pace } from '../base/pace.js';
import { onceFor } from '../base/remember.js';
import { orderSignature, type SortKey } from '../query/order.js';
import { type Entry, entryOf, inOrder } from '../query/page.js';

/** Orders that are kept beside one list, the last used of them. */
const KEPT_ORDERS = 6;

const ordersOf = onceFor((_: readonly Row[]) => new Map<string, readonly Entry[]>());

/** A list's rows in an order, which is worked out once for as long as the list is held. */
export async function ranked(
  resource: Resource,
  rows: readonly Row[],
  order: readonly SortKey[],
  pace: Pace,
): Promise<readonly Entry[]> {
  // An order through a link hangs on other lists too.
  const orders = order.some(({ rowOf }) => rowOf)
    ? new Map<string, readonly Entry[]>()
    : ordersOf(rows);
  const key = JSON.stringify(orderSignature(order));
  let entries = orders.get(key);
  if (!entries) {
    const listed: Entry[] = [];
    await pace.each(rows, (1 + order.length) / 2, (row, position) => {
      listed.push(entryOf(resource, order, row, position));
    });
    if (order.length > 0) await pace.spend(rows.length * order.length);
    entries = inOrder(order, listed);
  }
  orders.delete(key);
  orders.set(key, entries);
  const [oldest = key] = orders.keys();
  if (orders.size > KEPT_ORDERS) orders.delete(oldest);
  return entries;
}
