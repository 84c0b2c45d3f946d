import { createHash } from 'node:crypto';
import type { ExecutionResult } from 'graphql';
import { andThen, type MaybePromise } from '../../base/maybe-promise.js';
import { bytesIn, jsonChunks } from './json-chunks.js';

/** The start of an answer in gzip, up to the end of its `data`, and the checksum so far. */
export interface Compressed {
  chunks: readonly Buffer[];
  crc: number;
}

/** An answer's `data` as JSON. Requests share its bytes, so nothing may change them. */
export class EncodedData {
  readonly bytes: number;
  /** Set while it is kept, so that its compressed form is kept and counted too. */
  onCompressed: ((bytes: number) => void) | undefined;
  compressed: Promise<Compressed> | undefined;
  #digest: string | undefined;

  constructor(readonly chunks: readonly Buffer[]) {
    this.bytes = bytesIn(chunks);
  }

  static of(data: unknown): MaybePromise<EncodedData> {
    return andThen(jsonChunks(data), (chunks) => new EncodedData(chunks));
  }

  /** Objects that are shared with nobody. */
  decode(): ExecutionResult['data'] {
    return JSON.parse(Buffer.concat(this.chunks).toString());
  }

  get digest(): string {
    this.#digest ??= this.chunks
      .reduce((hash, chunk) => hash.update(chunk), createHash('sha256'))
      .digest('base64url');
    return this.#digest;
  }
}

const untouched = new WeakMap<ExecutionResult, EncodedData>();

/**
 * A result that is sent from its bytes. Whoever reads its `data`, as a plugin may, gets objects of
 * its own, and may change them: from then on, it is those that are sent.
 */
export function resultFrom(encoded: EncodedData): ExecutionResult {
  let own: ExecutionResult['data'];
  const result = {
    get data() {
      if (untouched.delete(result)) own = encoded.decode();
      return own;
    },
    set data(data) {
      untouched.delete(result);
      own = data;
    },
  };
  untouched.set(result, encoded);
  return result;
}

/** A result's `data` as JSON, if it has any. */
export function encodedDataOf(result: ExecutionResult): MaybePromise<EncodedData> | undefined {
  if (!('data' in result)) return undefined;
  return (
    untouched.get(result) ?? (result.data === undefined ? undefined : EncodedData.of(result.data))
  );
}

/** The rest of a result. It does not read `data`, which would have it decoded. */
export function withoutData(result: ExecutionResult): ExecutionResult {
  const rest: Record<string, unknown> = {};
  for (const key in result) if (key !== 'data') rest[key] = result[key as keyof ExecutionResult];
  return rest;
}
