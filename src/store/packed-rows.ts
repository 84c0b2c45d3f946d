import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import type { Row } from '../asm/wire/value.js';
import { heapBytes } from '../base/heap.js';
import { remember } from '../base/remember.js';

// A row's lists and objects are most of its size, and most requests read none of them. A packed row
// keeps them compressed, and reads just like the row that it was made from.

const PARTS = Symbol('parts');
type Packed = Row & { [PARTS]: string };

/** Enough for all the fields of the rows being answered with. */
const unpacked = new LRUCache<Packed, Row>({ max: 64, ttl: 1000, ttlAutopurge: true });

const partsOf = (row: Packed): Row =>
  remember<Packed, Row>(unpacked, row, () =>
    JSON.parse(inflateRawSync(Buffer.from(row[PARTS], 'latin1')).toString()),
  );

/** Rows that share their getters share their layout too. */
const getters = new LRUCache<string, PropertyDescriptor>({ max: 1000 });

const getterFor = (name: string) =>
  remember<string, PropertyDescriptor>(getters, name, () => ({
    enumerable: true,
    get(this: Packed) {
      return partsOf(this)[name];
    },
  }));

export function pack(row: Row): { row: Row; bytes: number } {
  const isPart = ([, value]: [string, unknown]) => typeof value === 'object' && value !== null;
  const entries = Object.entries(row);
  const parts = entries.filter(isPart);
  const scalars = Object.fromEntries(entries.filter((entry) => !isPart(entry)));
  const text = deflateRawSync(JSON.stringify(Object.fromEntries(parts)), { level: 1 }).toString(
    'latin1',
  );
  const packed: Packed = { ...scalars, [PARTS]: text };
  for (const [name] of parts) Object.defineProperty(packed, name, getterFor(name));
  return { row: packed, bytes: text.length + heapBytes(scalars) };
}
