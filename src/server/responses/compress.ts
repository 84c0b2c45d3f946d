import { Readable } from 'node:stream';
import { constants, crc32, createGzip, type ZlibOptions } from 'node:zlib';
import type { Compressed, EncodedData } from '../../engine/answers/encoded-data.js';
import { bytesIn } from '../../engine/answers/json-chunks.js';
import { Preferences } from './preferences.js';

const MAX_STORED_BYTES = 0xffff;

export function acceptsGzip({ headers }: Request): boolean {
  const accept = new Preferences(headers.get('accept-encoding'));
  return accept.best([...accept.named('gzip'), 'identity', 'gzip'], 'encoding') === 'gzip';
}

export const VARIES_BY_ENCODING = { vary: 'Origin, Accept, Accept-Encoding' };

/** Works on Node's thread pool. */
export const gzip = (chunks: Uint8Array[], options?: ZlibOptions): Promise<Buffer[]> =>
  Readable.from(chunks)
    .pipe(createGzip({ level: constants.Z_BEST_SPEED, chunkSize: 64 << 10, ...options }))
    .toArray();

/** A gzip stream that stops at a whole byte, and is left open. */
async function gzipStart(plain: Buffer[]): Promise<Compressed> {
  const chunks = await gzip(plain, { finishFlush: constants.Z_SYNC_FLUSH });
  return {
    // Copies, since zlib's are views of larger buffers.
    chunks: chunks.map((chunk) => Buffer.from(new Uint8Array(chunk).buffer)),
    crc: plain.reduce((crc, chunk) => crc32(chunk, crc), 0),
  };
}

/**
 * Compresses kept data once for all requests. Each one's own `closing` follows as a last block that
 * is not compressed (RFC 1951, 3.2.4), since browsers do not read two gzip streams in a row.
 */
export async function gzipAround(
  opening: Buffer,
  data: EncodedData,
  closing: Buffer,
): Promise<Buffer[]> {
  if (closing.length > MAX_STORED_BYTES) return gzip([opening, ...data.chunks, closing]);
  data.compressed ??= gzipStart([opening, ...data.chunks]).then((start) => {
    data.onCompressed?.(bytesIn(start.chunks));
    return start;
  });
  const { chunks, crc } = await data.compressed;
  const block = Buffer.of(1, 0, 0, 0, 0);
  block.writeUInt16LE(closing.length, 1);
  block.writeUInt16LE(closing.length ^ MAX_STORED_BYTES, 3);
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(crc32(closing, crc), 0);
  trailer.writeUInt32LE(opening.length + data.bytes + closing.length, 4);
  return [...chunks, Buffer.concat([block, closing, trailer])];
}
