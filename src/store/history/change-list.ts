import type { Pace } from '../../base/pace.js';
import { remember } from '../../base/remember.js';
import type { Archive, ChangeQuery, ChangeRecord, LogState } from './archive.js';
import { requireUnpruned } from './cursor.js';

/** Some of the log's records, as one caller sees them. */
export interface ChangeSelection<Shown> {
  /** Finds at least those that are selected. */
  query: ChangeQuery;
  /** Whether it finds no others, so that the archive can count them. */
  isExact: boolean;
  /** Undefined for a record that is left out. */
  show(record: ChangeRecord): Shown | undefined;
  /** What `show` costs. */
  work: number;
}

/** Up to `size` records from one end of a span of sequences, whose bounds are exclusive. */
export interface Span extends Pick<ChangeQuery, 'after' | 'before'> {
  size: number;
  newestFirst: boolean;
}

const BATCH = 500;
const READING_WORK = 4;
const IDS_AT_ONCE = 500;

const findsNothing = ({ appliances, types, kinds, refIds }: ChangeQuery) =>
  [appliances, types, kinds, refIds].some((list) => list?.length === 0);

/** A selection of the log as it stood at one moment. It is read in paced batches. */
export class ChangeList<Shown> {
  constructor(
    private readonly archive: Archive,
    private readonly log: LogState,
    private readonly selection: ChangeSelection<Shown>,
    private readonly pace: Pace,
  ) {}

  async take(span: Span): Promise<Shown[]> {
    const taken: Shown[] = [];
    for await (const batch of this.#scan(span, span.size)) {
      for (const [, shown] of batch) if (taken.length < span.size) taken.push(shown);
      if (taken.length === span.size) break;
    }
    return taken;
  }

  /** The same for each of many entities at once. `onTaken` may throw, to bound what is held. */
  async takeEach(refIds: readonly string[], span: Span, onTaken: () => void): Promise<Shown[][]> {
    const taken = new Map<string, Shown[]>();
    for (const wanted of this.#inGroups(refIds)) {
      for await (const batch of this.#scan(span, span.size * wanted.size, wanted)) {
        for (const [{ refId }, shown] of batch) {
          if (!wanted.has(refId)) continue;
          onTaken();
          if (remember(taken, refId, () => []).push(shown) === span.size) wanted.delete(refId);
        }
      }
    }
    return refIds.map((refId) => taken.get(refId) ?? []);
  }

  async count(): Promise<number> {
    const query = this.#queryOf({});
    if (findsNothing(query)) return 0;
    if (this.selection.isExact) return this.archive.countChanges(query);
    let count = 0;
    for await (const batch of this.#scan({})) count += batch.length;
    return count;
  }

  async countEach(refIds: readonly string[]): Promise<number[]> {
    const [only, ...others] = refIds;
    if (only !== undefined && others.length === 0) return [await this.of(only).count()];
    const counts = new Map<string, number>();
    for (const wanted of this.#inGroups(refIds))
      for await (const batch of this.#scan({}, BATCH, wanted))
        for (const [{ refId }] of batch) counts.set(refId, (counts.get(refId) ?? 0) + 1);
    return refIds.map((refId) => counts.get(refId) ?? 0);
  }

  /** Those of one entity. */
  of(refId: string): ChangeList<Shown> {
    const [wanted = []] = this.#inGroups([refId]);
    const query = { ...this.selection.query, refIds: [...wanted] };
    return new ChangeList(this.archive, this.log, { ...this.selection, query }, this.pace);
  }

  /** All of them, oldest first. A reader whom pruning overtakes gets an error, and no hole. */
  async *stream(): AsyncGenerator<Shown[]> {
    let reached: number | undefined;
    for await (const batch of this.#scan({})) {
      if (reached !== undefined) requireUnpruned(reached, await this.archive.log());
      reached = batch.at(-1)?.[0].sequence ?? reached;
      yield batch.map(([, shown]) => shown);
    }
  }

  *#inGroups(refIds: readonly string[]): Generator<Set<string>> {
    const selected = this.selection.query.refIds;
    const ids = selected ? refIds.filter((refId) => selected.includes(refId)) : refIds;
    for (let start = 0; start < ids.length; start += IDS_AT_ONCE)
      yield new Set(ids.slice(start, start + IDS_AT_ONCE));
  }

  #queryOf({ after, before = Infinity }: Partial<Span>): ChangeQuery {
    return { ...this.selection.query, after, before: Math.min(before, this.log.head + 1) };
  }

  /** The first batch has the `expected` size. `refIds` may shrink between batches. */
  async *#scan(span: Partial<Span>, expected = BATCH, refIds?: ReadonlySet<string>) {
    const { show, work } = this.selection;
    const query = this.#queryOf(span);
    for (let limit = Math.min(expected, BATCH), isFirst = true; ; limit = BATCH, isFirst = false) {
      if (refIds) query.refIds = [...refIds];
      if (findsNothing(query)) return;
      // Most pages are one batch, which need not wait. Waiting is how a long scan hears of an abort.
      await this.pace[isFirst ? 'spend' : 'later'](limit * READING_WORK);
      const records = await this.archive.changes(query, limit, span.newestFirst);
      const batch: [ChangeRecord, Shown][] = [];
      await this.pace.each(records, work, (record) => {
        const shown = show(record);
        if (shown) batch.push([record, shown]);
      });
      yield batch;
      if (records.length < limit) return;
      query[span.newestFirst ? 'before' : 'after'] = records.at(-1)?.sequence;
    }
  }
}
