import type { Row } from '../../asm/wire/value.js';
import { hasCode } from '../../base/errors.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import { filterOn } from '../../loaders/appliance-filter.js';
import { applianceLink } from '../../loaders/joins/appliance.js';
import type { Key } from '../../loaders/link.js';
import { ListQuery, type ListQueryOptions } from '../../loaders/list-query.js';
import type { Loaders } from '../../loaders/loaders.js';
import { Grouping } from '../../query/counts.js';
import { compareRanks, compareValues, type Rank, sortValues } from '../../query/order.js';
import type { Context } from '../context.js';
import { across } from './across.js';
import { isOutage } from './failure.js';
import { fromAppliance } from './origin.js';

/** One appliance's share of a list. */
export interface Member {
  key: string;
  context: Context;
  listing: ListQuery;
}

export interface SpanningOptions extends Omit<ListQueryOptions, 'rows'> {
  rows?: ((loaders: Loaders) => MaybePromise<Row[]>) | undefined;
}

export const isByAppliance = ({ via }: Key) => via === applianceLink;

/** Within an appliance, a key by appliance is a constant, and needs no link to be followed. */
const keyOn = (key: string, sortKey: Key): Key =>
  isByAppliance(sortKey) ? { ...sortKey, via: undefined, rowOf: () => ({ key }) } : sortKey;

/** The order within each appliance, which leaves out a first key by appliance. */
export function innerOrder({ resource, order }: SpanningOptions): readonly Key[] {
  if (!order[0] || !isByAppliance(order[0])) return order;
  const rest = order.filter((key) => !isByAppliance(key));
  const byId = { name: 'refId', field: resource.fields.refId, descending: false };
  return rest.length > 0 ? rest : [byId];
}

function keysInOrder(keys: readonly string[], lead: Key | undefined): readonly string[] {
  if (!lead) return keys;
  const rankOf = (key: string) => ({ id: key, values: sortValues([keyOn(key, lead)], {}) });
  return keys.toSorted((a, b) => compareRanks([lead], rankOf(a), rankOf(b)));
}

/** When only some appliances are asked, `partial` may leave out a failing one before any has answered. */
async function dispensable<Value>(context: Context, answer: MaybePromise<Value>): Promise<Value> {
  const { leeway, appliance } = context;
  if (answer instanceof Promise) leeway?.waitFor(appliance, answer);
  try {
    return await answer;
  } catch (error) {
    if (isOutage(error) || context.pastRefusal) leeway?.leaveOut(appliance);
    throw error;
  }
}

/** One filtered and ordered list over several appliances, each with a ListQuery of its own. */
export class SpanningList {
  /** Whether it goes appliance after appliance. Otherwise their rows are merged by rank. */
  readonly isChained: boolean;
  /** All that the request asks, in the list's order. */
  readonly keys: readonly string[];
  /** Those that are there, and whose rows the filter can match. */
  readonly members: readonly Member[];

  /** `order` is the one within each appliance. */
  constructor(
    readonly context: Context,
    options: SpanningOptions,
    readonly order: readonly Key[],
  ) {
    const [first] = options.order;
    this.isChained = !first || isByAppliance(first);
    this.keys = keysInOrder(context.askedKeys, this.isChained ? first : undefined);
    this.members = this.keys.flatMap((key) => {
      const own = context.appliances.find(({ appliance }) => appliance === key);
      const filter = own && filterOn(key, options.filter);
      if (!own || !filter) return [];
      const { rows } = options;
      const listing = new ListQuery(own.loaders, {
        ...options,
        filter,
        order: order.map((sortKey) => keyOn(key, sortKey)),
        rows: rows && (() => rows(own.loaders)),
      });
      return { key, context: own, listing };
    });
  }

  /** Asks some members at once. That they all lack the list is an error only if they are all there is. */
  async ask<Value>(
    members: readonly Member[],
    question: (member: Member) => MaybePromise<Value>,
  ): Promise<Value[]> {
    const byContext = new Map(members.map((member) => [member.context, member]));
    const areAll = members.length === this.context.appliances.length;
    try {
      const parts = await across([...byContext.keys()], (context) => {
        const answer = question(byContext.get(context) as Member);
        return areAll ? answer : dispensable(context, answer);
      });
      return parts.map(({ value }) => value);
    } catch (error) {
      if (hasCode(error, 'ASM_UNSUPPORTED') && members.length < this.keys.length) return [];
      throw error;
    }
  }

  /** For rows that are merged. The appliance breaks the ties that the id leaves. */
  compare(a: Rank, aKey: string, b: Rank, bKey: string): number {
    return compareRanks(this.order, a, b) || compareValues(aKey, bKey, false);
  }

  /** Marks a row, so that the fields below it are answered by its appliance. */
  marked<Value>(key: string, row: Value): Value {
    return this.context.isSpanning ? fromAppliance(key, row) : row;
  }

  /** `known` has the sizes that a page has shown. */
  async count(known: ReadonlyMap<Member, number>): Promise<number> {
    const sizes = await this.ask(
      this.members,
      (member) => known.get(member) ?? member.listing.count(),
    );
    return sizes.reduce((sum, size) => sum + size, 0);
  }

  async groups(keys: readonly Key[], check: () => void): Promise<Grouping> {
    const { pace } = this.context;
    const parts = await this.ask(this.members, async ({ key, listing }) => ({
      key,
      grouping: await listing.groups(keys, check),
    }));
    const partOfSample = new Map<Row | undefined, (typeof parts)[number]>();
    for (const part of parts) {
      const { grouping } = part;
      await pace.each(grouping.groups(), 1, (group) => {
        partOfSample.set(grouping.sampleOf(group), part);
      });
    }
    // Each appliance has followed the links of its own rows.
    const spanningKeys = keys.map(({ via, ...key }, index) => ({
      ...key,
      ...(via && {
        rowOf: (sample: Row) => {
          const part = partOfSample.get(sample);
          const row = part?.grouping.keys[index]?.rowOf?.(sample);
          return part && via.arity === 'one' ? this.marked(part.key, row) : row;
        },
      }),
      ...(via?.arity === 'one' && { applianceOf: (sample: Row) => partOfSample.get(sample)?.key }),
    }));
    const groupings = parts.map(({ grouping }) => grouping);
    return Grouping.merged(groupings, spanningKeys, pace);
  }
}
