import { LRUCache } from 'lru-cache';
import type { Appliance } from '../asm/appliance.js';
import type { Chunk, Collection, ListSpec } from '../asm/collection.js';
import { atMost } from '../base/bounded.js';
import { onceFor } from '../base/remember.js';

/** Chunks requested while an earlier one is parsed. More would only hold memory, and load the appliance. */
export const CHUNKS_AHEAD = 2;

/** How long each user's lists were when they were last read to their end. */
const lengthsOn = onceFor((_: Appliance) => new LRUCache<string, number>(atMost(10_000)));

export interface ReadAheadOptions {
  /** The position up to which rows are likely to be wanted. */
  wantedEnd: number;
  /** How many rows of a chunk the next one repeats. */
  overlapOf(rows: number): number;
  readChunk(offset: number, limit: number): Promise<Chunk>;
}

/** Prefetches a list's next chunks, up to its last known length, so that no call is a guess. */
export class ReadAhead {
  readonly #asked = new Map<number, Promise<Chunk>>();
  readonly #lengths: LRUCache<string, number>;
  readonly #key: string | undefined;
  #isForeseeable = true;
  #end: number;
  #next: number | undefined;

  constructor(
    private readonly list: Collection,
    private readonly spec: ListSpec,
    private readonly options: ReadAheadOptions,
  ) {
    const { client, resource } = list;
    const isPlain = resource.paged && spec.parameters.length === 0;
    this.#lengths = lengthsOn(client.appliance);
    this.#key = isPlain ? `${client.session.id} ${resource.path}` : undefined;
    this.#end = Math.min(options.wantedEnd, (this.#key && this.#lengths.get(this.#key)) || 0);
  }

  read(offset: number, limit: number): Promise<Chunk> {
    const { overlapOf, readChunk } = this.options;
    const asked = this.#asked.get(offset);
    this.#asked.delete(offset);
    // ASM cut a chunk short, or one is read again, so where chunks begin cannot be foreseen.
    if (this.#next !== undefined && !asked && (offset !== this.#next || this.#asked.size > 0)) {
      this.#isForeseeable = false;
      this.#end = 0;
      this.#asked.clear();
    }
    if (!asked) this.#next = offset + limit - overlapOf(limit);
    const chunk = asked ?? readChunk(offset, limit);
    while (
      this.#asked.size < CHUNKS_AHEAD &&
      this.#next !== undefined &&
      this.#next + overlapOf(limit) < this.#end
    ) {
      const rows = this.list.chunkRows(this.spec.full);
      const early = readChunk(this.#next, rows);
      early.catch(() => undefined);
      this.#asked.set(this.#next, early);
      this.#next += rows - overlapOf(rows);
    }
    return chunk;
  }

  hasAsked(offset: number): boolean {
    return this.#asked.has(offset);
  }

  noteLength(length: number): void {
    if (this.#key) this.#lengths.set(this.#key, this.#isForeseeable ? length : 0);
  }
}
