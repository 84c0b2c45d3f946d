import type { Resource } from '../../asm/model/resource.js';
import type { Row } from '../../asm/wire/value.js';
import { untilAborted } from '../../base/abort.js';
import { limitExceeded } from '../../base/errors.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import { sizeOf } from '../kept-rows.js';
import type { Reader } from '../reader.js';
import type { RowList } from '../row-list.js';
import { ENTRY_BYTES } from '../snapshot.js';
import type { Past } from './past.js';
import { readStoredList } from './stored-list.js';

const MAX_LISTS = 256;
const MEASURING_WORK = 20;

interface Kept {
  appliance: string;
  rows: RowList;
  revision: number;
  readers: number;
}

const keyOf = ({ appliance }: Past, { name }: Resource, revision: number) =>
  `${appliance} ${name} ${revision}`;
const settled = (promise: Promise<unknown>) => Promise.allSettled([promise]).then(() => undefined);

/** Lists as they were, shared between requests. Each shares its unchanged rows with a neighbour. */
export class PastLists {
  /** Estimated, with each row counted once. */
  bytes = 0;
  /** The one used last comes last. */
  readonly #kept = new Map<string, Kept>();
  readonly #listsWith = new WeakMap<Row, number>();
  readonly #lastOfCaller = new Map<string, Promise<void>>();
  #last: Promise<void> = Promise.resolve();

  constructor(private readonly maxBytes: number) {}

  /** The list stays at least until its reader is released. */
  get(past: Past, resource: Resource, revision: number, reader: Reader): MaybePromise<RowList> {
    const key = keyOf(past, resource, revision);
    const { caller, signal } = reader.client;
    const load = async () => {
      signal?.throwIfAborted();
      return this.#hold(key, reader) ?? this.#load(past, resource, revision, reader);
    };
    return this.#hold(key, reader) ?? untilAborted(this.#inTurn(caller, load), signal);
  }

  /** One list loads at a time, and callers take turns, however many each has asked for. */
  #inTurn(caller: string, load: () => Promise<RowList>): Promise<RowList> {
    const result = Promise.resolve(this.#lastOfCaller.get(caller)).then(() => {
      const loading = this.#last.then(load);
      this.#last = settled(loading);
      return loading;
    });
    const done: Promise<void> = settled(result).then(() => {
      if (this.#lastOfCaller.get(caller) === done) this.#lastOfCaller.delete(caller);
    });
    this.#lastOfCaller.set(caller, done);
    return result;
  }

  #hold(key: string, reader: Reader): RowList | undefined {
    const kept = this.#kept.get(key);
    if (!kept) return undefined;
    this.#kept.delete(key);
    this.#kept.set(key, kept);
    kept.readers += 1;
    reader.onRelease(() => {
      kept.readers -= 1;
    });
    return kept.rows;
  }

  async #load(past: Past, resource: Resource, revision: number, reader: Reader): Promise<RowList> {
    const { archive, appliance, at } = past;
    const distance = (kept: Kept) => Math.abs(kept.revision - revision);
    const [base] = [...this.#kept.values()]
      .filter((kept) => kept.appliance === appliance && kept.rows.resource === resource)
      .sort((a, b) => distance(a) - distance(b));
    const list = { appliance, type: resource.name };
    const options = { at, ...(base && { base }) };
    const rows = await readStoredList(archive, list, resource, revision, reader.pace, options);
    // Sizes are remembered, so counting them afterwards is quick.
    await rows.each(reader.pace, MEASURING_WORK, sizeOf);
    const key = keyOf(past, resource, revision);
    this.#kept.set(key, { appliance, rows, revision, readers: 0 });
    this.#count(rows, 1);
    this.#makeRoom();
    const held = this.#hold(key, reader);
    if (held) return held;
    throw limitExceeded(
      'GATEWAY_MAX_HELD_BYTES',
      this.maxBytes,
      'The lists of past times that are in use do not fit in their half of the memory for rows. Ask for fewer times at once',
    );
  }

  /** Evicts unused lists, least recently used first. The one just loaded goes only if it cannot fit. */
  #makeRoom(): void {
    for (const [key, { rows, readers }] of this.#kept) {
      if (this.bytes <= this.maxBytes && this.#kept.size <= MAX_LISTS) return;
      if (readers > 0) continue;
      this.#kept.delete(key);
      this.#count(rows, -1);
    }
  }

  #count(rows: RowList, step: 1 | -1): void {
    this.bytes += step * rows.length * ENTRY_BYTES;
    for (const row of rows.toArray()) {
      const before = this.#listsWith.get(row) ?? 0;
      this.#listsWith.set(row, before + step);
      if (before === 0 || before + step === 0) this.bytes += step * sizeOf(row);
    }
  }
}
