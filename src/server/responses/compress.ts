import { Readable } from 'node:stream';
import { constants, createGzip } from 'node:zlib';

export const acceptsGzip = ({ headers }: Request) =>
  /(^|,)\s*gzip\s*(,|$|;\s*q=(?!0(\.0*)?\s*(,|$)))/i.test(headers.get('accept-encoding') ?? '');

export const VARIES_BY_ENCODING = { vary: 'Origin, Accept, Accept-Encoding' };

/** Works on Node's thread pool. */
export const gzip = (chunks: Uint8Array[], level = constants.Z_BEST_SPEED): Promise<Buffer[]> =>
  Readable.from(chunks)
    .pipe(createGzip({ level, chunkSize: 64 << 10 }))
    .toArray();
