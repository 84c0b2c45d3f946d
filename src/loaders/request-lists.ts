import type { AsmClient } from '../asm/client.js';
import type { Collection } from '../asm/collection.js';
import type { Resource } from '../asm/model/resource.js';
import { queryString } from '../asm/paths.js';
import type { Row } from '../asm/wire/value.js';
import { untilAborted } from '../base/abort.js';
import { codeOf } from '../base/errors.js';
import { andThen, type MaybePromise } from '../base/maybe-promise.js';
import { Pace } from '../base/pace.js';
import { remember, rememberResult } from '../base/remember.js';
import { filterParameters, type Term } from '../query/terms.js';
import { collect, readAll } from '../scan/read-all.js';
import { readFiltered } from '../scan/read-filtered.js';
import { HeldCollection } from '../store/held-collection.js';
import { type Groups, type Index, indexed, rowsById } from '../store/indexes.js';
import type { Mirror } from '../store/mirror.js';
import { Claim, Holding, type RowMemory } from '../store/row-memory.js';
import type { Scan } from '../store/shared-scans.js';
import { listSources } from '../store/sources.js';

export type { Index };

const NONE: Row[] = [];

/** Another request's scan of the list has turned out large, and is to be shared. */
class Superseded extends Error {}

/** Whole lists, each read at most once for a request. */
export class RequestLists {
  readonly pace: Pace;
  readonly #plain = new Map<Resource, MaybePromise<Row[]>>();
  readonly #full = new Map<Resource, MaybePromise<Row[]>>();
  readonly #narrowed = new Map<string, Promise<Row[]>>();
  readonly #indexes = new Map<Index, MaybePromise<Groups>>();

  readonly memory: RowMemory;
  readonly claim: Claim;
  readonly #mirror: Mirror | undefined;
  readonly #mirrored = new Set<Resource>();
  #isReleased = false;
  readonly #withdrawals: (() => void)[] = [];

  /** Without `sources`, it shares nothing with other requests. */
  constructor(
    readonly client: AsmClient,
    readonly sources = listSources(),
  ) {
    this.pace = new Pace(client.caller, client.signal);
    this.#mirror = sources.mirror?.serves(client) ? sources.mirror : undefined;
    this.memory = sources.memory;
    this.claim = new Claim(this.pace.rank);
    client.signal?.addEventListener('abort', this.release);
  }

  /** Stops counting its rows, and sharing them. The end of its request does that too. */
  readonly release = (): void => {
    const { signal } = this.client;
    signal?.removeEventListener('abort', this.release);
    for (const withdraw of this.#withdrawals.splice(0)) withdraw();
    this.memory.close(this.claim, signal?.reason ?? new Error('The rows are no longer wanted.'));
    this.#isReleased = true;
  };

  /** A place to count rows in. One that is asked for too late counts nothing. */
  hold(holding = new Holding()): Holding {
    return this.#isReleased || this.client.signal?.aborted
      ? holding
      : this.memory.hold(this.claim, holding);
  }

  drop(holding: Holding): void {
    this.memory.release(this.claim, holding);
  }

  collection(resource: Resource, holding: Holding | (() => Holding) = this.hold()): Collection {
    return new HeldCollection(
      this,
      resource,
      typeof holding === 'function' ? holding : () => holding,
    );
  }

  /** A whole list, if its reading has begun or the mirror has it. Using it costs no further call. */
  pin(resource: Resource, full = false): MaybePromise<Row[]> | undefined {
    const slots = this.#slots(resource, full);
    const own = this.#full.get(resource) ?? slots.get(resource);
    if (own) return own;
    const kept = this.#mirror?.peek(resource, full, this.client);
    if (!kept) return undefined;
    // The request stays with this version, whatever replaces it.
    slots.set(resource, kept);
    this.#mirrored.add(resource);
    return kept;
  }

  /** Whether what it has of a list may have been read before the request began. */
  isMirrored(resource: Resource): boolean {
    return this.#mirrored.has(resource);
  }

  /** Tells the mirror of a part of a list that had to be read live. */
  notePart(resource: Resource, full: boolean, wasAll = false): void {
    this.#mirror?.notePart(resource, full, wasAll);
  }

  /** A whole list from the mirror, which loads it if need be. Nothing if it must be read live. */
  async fromMirror(resource: Resource, full: boolean): Promise<Row[] | undefined> {
    const rows = await this.#mirror?.load(resource, full, this.client);
    if (rows) this.#mirrored.add(resource);
    return rows;
  }

  /** Undefined unless a list that has been read settles it. Null if that has no such row. */
  rowAtHand(resource: Resource, id: string): Row | null | undefined {
    const rows = this.pin(resource);
    return Array.isArray(rows) ? (rowsById(resource)(rows).get(id) ?? null) : undefined;
  }

  all(resource: Resource, full = false): MaybePromise<Row[]> {
    return (
      this.pin(resource, full) ??
      rememberResult(this.#slots(resource, full), resource, () => {
        const readLive = () => this.#read(resource, asksForMore(resource, full));
        return this.#mirror
          ? this.fromMirror(resource, full).then((rows) => rows ?? readLive())
          : readLive();
      })
    );
  }

  /** At least the rows that meet the terms. */
  narrowed(resource: Resource, terms: readonly Term[], full = false): MaybePromise<Row[]> {
    if (terms.length === 0 || this.pin(resource, full)) return this.all(resource, full);
    this.notePart(resource, full);
    const all = () => this.all(resource, full);
    async function* everything() {
      yield await all();
    }
    const key = `${resource.path}${queryString(filterParameters(terms))} ${asksForMore(resource, full)}`;
    return remember(this.#narrowed, key, () =>
      collect(readFiltered(this.collection(resource), terms, full, everything)),
    );
  }

  /** `rows` stands in for the plain list, where an index needs more than that gives. */
  lookUp(
    index: Index,
    key: string | null,
    rows = () => this.all(index.resource),
  ): MaybePromise<Row[]> {
    if (!key) return NONE;
    const groups = rememberResult(this.#indexes, index, () =>
      andThen(rows(), (list) => indexed(index, list, this.pace)),
    );
    return andThen(groups, (found) => found.get(key) ?? NONE);
  }

  /** The mirror completes whole rows by id, even where ASM cannot be asked for more. */
  #slots(resource: Resource, full: boolean): Map<Resource, MaybePromise<Row[]>> {
    const differs = this.#mirror ? full && resource.abridged : asksForMore(resource, full);
    return differs ? this.#full : this.#plain;
  }

  async #read(resource: Resource, full: boolean): Promise<Row[]> {
    const { client } = this;
    const { scans } = this.sources;
    const list = `${resource.path} ${full}`;
    const again = () => this.#read(resource, full);
    const shared = scans.find(list, client);
    if (shared) return this.#join(shared, again);
    const holding = this.hold();
    const spec = { parameters: [], full };
    const rows = collect(
      readAll(this.collection(resource, holding), spec, { readsAhead: true }),
      () => {
        const large = scans.findLarge(list, client);
        if (large && large.holding !== holding) throw new Superseded();
      },
    );
    const { generation } = client.appliance.reads;
    const scan = { client, holding, rows, generation, startedAt: Date.now(), isDone: false };
    const withdraw = holding.users > 0 ? scans.offer(list, scan) : () => undefined;
    this.#withdrawals.push(withdraw);
    try {
      const all = await rows;
      scan.isDone = true;
      return all;
    } catch (error) {
      withdraw();
      if (!(error instanceof Superseded)) throw error;
      this.drop(holding);
      return again();
    }
  }

  async #join(scan: Scan, readOwn: () => Promise<Row[]>): Promise<Row[]> {
    const { freshness, signal } = this.client;
    const hadBegun = scan.holding.bytes > 0;
    this.hold(scan.holding);
    try {
      const rows = await untilAborted(scan.rows, signal);
      if (hadBegun) freshness.note(scan.startedAt);
      const { asOf } = scan.client.freshness;
      if (asOf !== undefined) freshness.note(asOf);
      return rows;
    } catch (error) {
      this.drop(scan.holding);
      // The other request's end, or a limit of its own, is no answer to this one.
      const isTheirs = scan.client.signal?.aborted || !codeOf(error).startsWith('ASM_');
      if (signal?.aborted || !isTheirs) throw error;
      return readOwn();
    }
  }
}

const asksForMore = ({ abridged }: Resource, full: boolean) =>
  full && abridged !== undefined && abridged.parameters.length > 0;
