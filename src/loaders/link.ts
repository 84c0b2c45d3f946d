import type { Resource } from '../asm/model/resource.js';
import type { Row } from '../asm/wire/value.js';
import type { Maybe } from '../base/maybe.js';
import { remember } from '../base/remember.js';
import {
  type Condition,
  conjuncts,
  evaluate,
  type FilterLink,
  type LinkCondition,
} from '../query/filter.js';
import type { Loaders } from './loaders.js';

export type Join<Result> = (row: Row, loaders: Loaders) => Maybe<Result>;

/** A way from one entity to others, for fields and filters alike. */
export interface Link extends FilterLink {
  to: Resource;
  follow: Join<Row | null | Row[]>;
}

export type Filter = Condition<Link>;

/** The items whose rows meet a filter. A link is followed, in one batch, only for rows that hang on it. */
export async function select<Item>(
  items: readonly Item[],
  rowOf: (item: Item) => Row,
  filter: Filter,
  loaders: Loaders,
): Promise<readonly Item[]> {
  if (conjuncts(filter).length === 0) return items;
  const outcomes = new Map<LinkCondition<Link>, Map<Row, boolean>>();
  const followed = (link: LinkCondition<Link>, row: Row) => outcomes.get(link)?.get(row);
  const matching = new Set<Row>();
  let open = items.map(rowOf);
  while (open.length > 0) {
    const waiting = new Map<LinkCondition<Link>, Row[]>();
    for (const row of open) {
      const result = evaluate(filter, row, followed);
      if (result === true) matching.add(row);
      else if (result !== false) remember(waiting, result, () => []).push(row);
    }
    await Promise.all(
      [...waiting].map(async ([condition, rows]) => {
        const linked = await Promise.all(
          rows.map(async (row) => [(await condition.link.follow(row, loaders)) ?? []].flat()),
        );
        const targets = [...new Set(linked.flat())];
        const hits = new Set(await select(targets, (row) => row, condition.condition, loaders));
        const outcome = remember(outcomes, condition, () => new Map());
        for (const [index, row] of rows.entries()) {
          outcome.set(row, linked[index]?.some((target) => hits.has(target)) === true);
        }
      }),
    );
    open = [...waiting.values()].flat();
  }
  return items.filter((item) => matching.has(rowOf(item)));
}
