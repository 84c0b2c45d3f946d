import type { EncodedData } from '../../engine/answers/encoded-data.js';
import { extensionsOf } from '../../engine/answers/errors.js';
import type { Exchange } from '../exchange.js';

/** Weak, since `extensions` and the encoding differ between answers that have the same data. */
export const weakTag = (digest: string) => `W/"${digest}"`;

/** Whether `If-None-Match` says that the client has this already. */
export function isKnownTo({ headers }: Request, tag: string): boolean {
  const given = headers.get('if-none-match') ?? '';
  return given.trim() === '*' || (given.match(/"[^"]*"/g)?.includes(tag.slice(2)) ?? false);
}

/** The headers with which a client can ask whether an answer has changed. Only a GET has any. */
export function validatorsFor(
  data: EncodedData,
  { request, state }: Exchange,
): (Record<string, string> & { etag: string }) | undefined {
  if (request.method !== 'GET' || state.runtime.settings.mirrorIntervalMs === 0) return undefined;
  // A span names another time at each request, and a 304 could not say which.
  if (state.at !== undefined) return undefined;
  const { asOf } = extensionsOf(state).asm;
  const isFromMirror = asOf !== undefined && state.caller.account?.owner === 'service';
  // fetch() adds `no-cache` to a script's If-None-Match, so a revalidation may have been read live.
  if (!isFromMirror && !request.headers.has('if-none-match')) return undefined;
  return {
    etag: weakTag(data.digest),
    vary: 'Origin, Accept, Accept-Encoding, Authorization, Cookie',
    ...(asOf && { 'x-asm-as-of': asOf }),
    // A browser may store it, and must ask each time. A live body is never stored: it has no
    // `asOf`, and would pass for live when it was used again.
    ...(isFromMirror && { 'cache-control': 'private, no-cache' }),
  };
}
