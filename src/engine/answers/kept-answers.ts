import { LRUCache } from 'lru-cache';
import type { Versions } from '../../store/source.js';
import { EncodedData } from './encoded-data.js';

export interface KeptAnswer {
  data: EncodedData;
  /** The contents of each appliance's mirror that it was made from. */
  versions: readonly Versions[];
}

/** An entry's key, versions and objects. */
const ENTRY_BYTES = 1500;
/** One answer may take this share of the bound, so that it does not push out all others. */
const LARGEST_SHARE = 1 / 4;

/** A small buffer is a view of a larger one, all of which it would keep alive. */
const unpooled = (chunk: Buffer) =>
  chunk.length === chunk.buffer.byteLength ? chunk : Buffer.from(new Uint8Array(chunk).buffer);

/** Finished answers, within a bound in bytes. The one that was used longest ago goes first. */
export class KeptAnswers {
  readonly #entries: LRUCache<string, KeptAnswer>;

  constructor(maxBytes: number) {
    this.#entries = new LRUCache({
      maxSize: maxBytes,
      maxEntrySize: Math.ceil(maxBytes * LARGEST_SHARE),
    });
  }

  get bytes(): number {
    return this.#entries.calculatedSize;
  }

  find(key: string): KeptAnswer | undefined {
    return this.#entries.get(key);
  }

  /** Gives the data as it is kept. */
  keep(key: string, { chunks }: EncodedData, versions: readonly Versions[]): EncodedData {
    const data = new EncodedData(chunks.map(unpooled));
    const count = (compressedBytes: number) =>
      this.#entries.set(
        key,
        { data, versions },
        { size: ENTRY_BYTES + data.bytes + compressedBytes },
      );
    const isKept = () => this.#entries.peek(key)?.data === data;
    count(0);
    if (isKept()) data.onCompressed = (bytes) => isKept() && count(bytes);
    return data;
  }
}
