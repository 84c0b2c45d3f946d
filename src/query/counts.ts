import { type NumberField, readOrNull } from '../asm/model/fields.js';
import type { Row } from '../asm/wire/value.js';
import { andThen, type MaybePromise } from '../base/maybe-promise.js';
import type { Pace } from '../base/pace.js';
import { remember, rememberResult } from '../base/remember.js';
import { compareRanks, groupRank, type Rank, type SortKey } from './order.js';

/** The totals of a smaller group take less to work out again than to keep. */
const ROWS_OF_KEPT_TOTALS = 16;
const PLACING_WORK = 0.1;

/** The rows of a grouping from `start` on. */
export interface Group {
  grouping: Grouping;
  start: number;
  count: number;
}

interface Counted extends Rank {
  count: number;
}

interface Tally extends Counted {
  /** Where its next row goes. */
  next: number;
}

const largestFirst = (keys: readonly SortKey[]) => (a: Counted, b: Counted) =>
  b.count - a.count || compareRanks(keys, a, b);

/**
 * Rows in groups by the values of some keys: the largest first, then by their values. It takes a few
 * bytes a row, so that its groups can be counted against the limits before any is made.
 */
export class Grouping {
  #totals: Map<NumberField, Map<number, MaybePromise<Totals>>> | undefined;

  private constructor(
    readonly keys: readonly SortKey[],
    /** One group after another. */
    private readonly rows: readonly Row[],
    private readonly ends: readonly number[],
  ) {}

  /** With no key there is one group, even of no rows. */
  static async of(rows: readonly Row[], keys: readonly SortKey[], pace: Pace): Promise<Grouping> {
    if (keys.length === 0) return new Grouping(keys, rows, [rows.length]);
    const tallies = new Map<string, Tally>();
    const tallyOfRow: Tally[] = [];
    await pace.each(rows, 1 + keys.length, (row) => {
      const { id, values } = groupRank(keys, row);
      const tally = remember(tallies, id, () => ({ id, values, count: 0, next: 0 }));
      tally.count += 1;
      tallyOfRow.push(tally);
    });
    const sorted = await pace.sort([...tallies.values()], largestFirst(keys));
    const ends: number[] = [];
    await pace.each(sorted, PLACING_WORK, (tally) => {
      tally.next = ends.at(-1) ?? 0;
      ends.push(tally.next + tally.count);
    });
    const grouped = rows.slice();
    await pace.each(tallyOfRow, PLACING_WORK, (tally, index) => {
      grouped[tally.next++] = rows[index] as Row;
    });
    return new Grouping(keys, grouped, ends);
  }

  /** Joins the groups of several lists. `keys` are asked only about their samples. */
  static async merged(
    parts: readonly Grouping[],
    keys: readonly SortKey[],
    pace: Pace,
  ): Promise<Grouping> {
    const joined = new Map<string, Counted & { groups: Group[] }>();
    const groups = parts.flatMap((part) => part.groups());
    await pace.each(groups, 1 + keys.length, (group) => {
      const rank = groupRank(keys, group.grouping.sampleOf(group) ?? {});
      const tally = remember(joined, rank.id, () => ({ ...rank, count: 0, groups: [] }));
      tally.count += group.count;
      tally.groups.push(group);
    });
    const rows: Row[] = [];
    const ends: number[] = [];
    await pace.each(await pace.sort([...joined.values()], largestFirst(keys)), 1, (tally) => {
      for (const { grouping, start, count } of tally.groups)
        for (const row of grouping.rows.slice(start, start + count)) rows.push(row);
      ends.push(rows.length);
    });
    return new Grouping(keys, rows, keys.length === 0 ? [rows.length] : ends);
  }

  groups(): Group[] {
    return this.ends.map((_, index) => this.at(index));
  }

  get length(): number {
    return this.ends.length;
  }

  at(index: number): Group {
    const start = this.ends[index - 1] ?? 0;
    return { grouping: this, start, count: (this.ends[index] ?? start) - start };
  }

  /** A row that has the values which the group shares. */
  sampleOf({ start }: Group): Row | undefined {
    return this.rows[start];
  }

  totalsOf({ start, count }: Group, field: NumberField, pace: Pace): MaybePromise<Totals> {
    const addUp = () => {
      const totals = new Totals(field);
      const adding = pace.each(this.rows.slice(start, start + count), 1, (row) => totals.add(row));
      return andThen(adding, () => totals);
    };
    if (count < ROWS_OF_KEPT_TOTALS) return addUp();
    this.#totals ??= new Map();
    return rememberResult(
      remember(this.#totals, field, () => new Map()),
      start,
      addUp,
    );
  }
}

/** Of one field over some rows. Missing values are left out, and with none at all each is null. */
class Totals {
  sum: number | null = null;
  min: number | null = null;
  max: number | null = null;
  #count = 0;

  constructor(private readonly field: NumberField) {}

  get avg(): number | null {
    return this.sum === null ? null : this.sum / this.#count;
  }

  add(row: Row): void {
    const value = readOrNull(this.field, row);
    if (value === null || (value === 0 && this.field.zeroIsUnknown)) return;
    this.#count += 1;
    this.sum = (this.sum ?? 0) + value;
    this.min = Math.min(this.min ?? value, value);
    this.max = Math.max(this.max ?? value, value);
  }
}
