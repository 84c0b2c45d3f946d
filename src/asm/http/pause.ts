import { sleep } from '../../base/abort.js';
import { hasStatus, outage } from '../../base/errors.js';
import type { HttpReply } from './transport.js';

/** A call waits this long at most for a pause to end. Beyond that it fails at once. */
const MAX_WAIT_MS = 2000;
/** A header that is wrong must not stop the gateway for days. */
const MAX_PAUSE_MS = 60 * 60_000;

export function retryAfterMs({
  headers,
  receivedAt,
}: Pick<HttpReply, 'headers' | 'receivedAt'>): number {
  const asked = String(headers['retry-after']).trim();
  if (/^\d+(\.\d+)?$/.test(asked)) return Number(asked) * 1000;
  // Retry-After may be a date, which is compared with ASM's clock and not ours.
  return Date.parse(asked) - (Date.parse(headers.date ?? '') || receivedAt) || 0;
}

/** Holds back one ASM user's calls for as long as a Retry-After header asked. */
export class Pause {
  #until = 0;

  get isLong(): boolean {
    return this.#leftMs > MAX_WAIT_MS;
  }

  get #leftMs(): number {
    return this.#until && this.#until - Date.now();
  }

  note(reply: HttpReply): void {
    if (reply.status !== 429 && reply.status !== 503) return;
    this.#until = Math.max(this.#until, Date.now() + Math.min(retryAfterMs(reply), MAX_PAUSE_MS));
  }

  sitOut(signal: AbortSignal | undefined): Promise<void> | undefined {
    if (this.#leftMs <= 0) return undefined;
    if (this.isLong) this.check();
    return sleep(this.#leftMs, signal).then(() => this.sitOut(signal));
  }

  check(): void {
    if (this.#leftMs <= 0) return;
    const retryAfterSeconds = Math.ceil(this.#leftMs / 1000);
    const message = `ASM has asked not to be called for ${retryAfterSeconds} s, so nothing was sent.`;
    throw outage(message, { retryAfterSeconds });
  }

  /** Adds `retryAfterSeconds` to the error of a 429 or 503. */
  explain(error: unknown): unknown {
    if (this.#leftMs > 0 && hasStatus(error, 429, 503))
      error.details.retryAfterSeconds = Math.ceil(this.#leftMs / 1000);
    return error;
  }
}
