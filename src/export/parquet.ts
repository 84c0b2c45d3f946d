import { ByteWriter, ParquetWriter, type SchemaElement } from 'hyparquet-writer';
import type { Row } from '../asm/wire/value.js';
import { type Column, valueAt } from './columns.js';
import type { Encoder, ExportFormat } from './encoder.js';
import type { Slice } from './rows.js';

type LeafType = Omit<SchemaElement, 'name'>;

/** A group is encoded in one go, while other callers wait. */
const GROUP_WEIGHT = 2 ** 20;

const TEXT: LeafType = {
  type: 'BYTE_ARRAY',
  converted_type: 'UTF8',
  logical_type: { type: 'STRING' },
};

/** By the schema's scalars. All others, and enums, are text. */
const TYPES: Record<string, LeafType> = {
  Int: { type: 'INT32' },
  Float: { type: 'DOUBLE' },
  Boolean: { type: 'BOOLEAN' },
  DateTime: {
    type: 'INT64',
    converted_type: 'TIMESTAMP_MILLIS',
    logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MILLIS' },
  },
  JSON: { type: 'BYTE_ARRAY', converted_type: 'JSON', logical_type: { type: 'JSON' } },
};

/** Every value may be null, since a link above it may be. */
function elementsOf(name: string, type: string, depth: number): SchemaElement[] {
  if (depth === 0) return [{ name, repetition_type: 'OPTIONAL', ...(TYPES[type] ?? TEXT) }];
  return [
    { name, repetition_type: 'OPTIONAL', converted_type: 'LIST', num_children: 1 },
    { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
    ...elementsOf('element', type, depth - 1),
  ];
}

function toInstants(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(toInstants);
  return typeof value === 'string' ? BigInt(Date.parse(value)) : null;
}

function valuesOf(rows: Row[], { path, type }: Column): unknown[] {
  const values = rows.map((row) => valueAt(row, path));
  return type === 'DateTime' ? values.map(toInstants) : values;
}

/** Holds rows until they fill a row group, as readers are slow on many small ones. */
class ParquetEncoder implements Encoder {
  readonly #bytes = new ByteWriter();
  readonly #file: ParquetWriter;
  #group: Slice = { rows: [], weight: 0 };

  constructor(private readonly columns: Column[]) {
    const schema = [
      { name: 'schema', num_children: columns.length },
      ...columns.flatMap(({ name, type, depth }) => elementsOf(name, type, depth)),
    ];
    this.#file = new ParquetWriter({ writer: this.#bytes, schema });
  }

  write({ rows, weight }: Slice): Uint8Array {
    this.#group = { rows: this.#group.rows.concat(rows), weight: this.#group.weight + weight };
    if (this.#group.weight >= GROUP_WEIGHT) this.#writeGroup();
    return this.#takeBytes();
  }

  end(): Uint8Array {
    if (this.#group.rows.length > 0) this.#writeGroup();
    this.#file.finish();
    return this.#takeBytes();
  }

  #writeGroup(): void {
    const { rows } = this.#group;
    this.#group = { rows: [], weight: 0 };
    this.#file.write({
      columnData: this.columns.map((column) => ({
        name: column.name,
        data: valuesOf(rows, column),
      })),
      rowGroupSize: rows.length,
    });
  }

  /** The writer counts its place in the file apart from its place in the buffer. */
  #takeBytes(): Uint8Array {
    const bytes = this.#bytes.getBytes().slice();
    this.#bytes.index = 0;
    return bytes;
  }
}

export const parquet: ExportFormat = {
  mediaType: 'application/vnd.apache.parquet',
  isBinary: true,
  // A reader begins at the footer, which only `end` writes.
  cutMark: 'EXPORT INCOMPLETE',
  open: ({ columns }) => new ParquetEncoder(columns),
};
