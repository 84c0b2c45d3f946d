import { type Chunk, Collection, isPartial, type ListSpec } from '../asm/collection.js';
import type { Resource } from '../asm/model/resource.js';
import type { Row } from '../asm/wire/value.js';
import { heapBytes } from '../base/heap.js';
import { remember } from '../base/remember.js';
import { pack } from './packed-rows.js';
import type { Reader } from './reader.js';
import type { Lease } from './row-memory.js';

const MAX_SAMPLES = 8;
/** A request that holds this share of the budget packs the rest of its rows. */
const PACKING_SHARE = 1 / 4;
const SMALLEST_PACKED_BYTES = 2000;
const BYTES_PER_WORK = 100;

/** What a row of each kind took lately. It only sizes what is set aside before a call. */
const rowBytes = new Map<string, number>();

const FIRST_GUESS_BYTES = 2000;
/** By a reply's first row, since many requests may share one. */
const measured = new WeakMap<Row, number>();

function typicalBytes(rows: readonly Row[]): number {
  const samples = Math.min(MAX_SAMPLES, Math.ceil(rows.length / 32));
  let sum = 0;
  for (let index = 0; index < samples; index += 1)
    sum += heapBytes(rows[Math.floor(((index + 0.5) * rows.length) / samples)]);
  return sum / samples;
}

/** A collection whose rows count against the process's memory, until their lease is released. */
export class HeldCollection extends Collection {
  protected override readonly abridges = true;

  constructor(
    private readonly reader: Reader,
    resource: Resource,
    private readonly lease: () => Lease,
  ) {
    super(reader.client, resource);
  }

  override chunk(spec: ListSpec, offset: number, limit: number): Promise<Chunk> {
    const { memory, holder, client, pace } = this.reader;
    const kind = `${this.resource.path} ${spec.full}`;
    const lease = this.lease();
    return memory.read(holder, lease, {
      key: `${client.session.id} ${kind} ${spec.parameters} ${offset} ${limit}`,
      expectedBytes:
        Math.min(limit, this.chunkRows(spec.full)) * (rowBytes.get(kind) ?? FIRST_GUESS_BYTES),
      run: async () => {
        const chunk = await super.chunk(spec, offset, limit);
        const [first] = chunk.rows;
        if (!first) return { result: chunk, bytes: 0, identity: first };
        const each = remember(measured, first, () => typicalBytes(chunk.rows));
        rowBytes.set(kind, each);
        // A row that lacks parts is known by its identity, which packing would change.
        const packs =
          holder.bytes > memory.budget * PACKING_SHARE &&
          each > SMALLEST_PACKED_BYTES &&
          !isPartial(first);
        return packs
          ? this.#packed(chunk, each, lease)
          : { result: chunk, bytes: each * chunk.rows.length, identity: first };
      },
      // One reply may wake thousands of fields that shared it, and each goes through its rows.
      sliceFor: ({ rows }) => pace.spend(rows.length),
    });
  }

  override item(id: string): Promise<Row | null> {
    const { memory, holder, client } = this.reader;
    const kind = `${this.resource.path} item`;
    return memory.read(holder, this.lease(), {
      key: `${client.session.id} ${kind} ${id}`,
      expectedBytes: rowBytes.get(kind) ?? FIRST_GUESS_BYTES,
      run: async () => {
        const result = await super.item(id);
        const bytes = result ? remember(measured, result, () => heapBytes(result)) : 0;
        if (result) rowBytes.set(kind, bytes);
        return { result, bytes, identity: result };
      },
    });
  }

  async #packed(chunk: Chunk, each: number, lease: Lease) {
    const rows: Row[] = [];
    let bytes = 0;
    await this.reader.pace.each(chunk.rows, each / BYTES_PER_WORK, (row) => {
      const packed = pack(row);
      rows.push(packed.row);
      bytes += packed.bytes;
    });
    lease.savedBytes += each * rows.length - bytes;
    return { result: { ...chunk, rows }, bytes, identity: rows };
  }
}
