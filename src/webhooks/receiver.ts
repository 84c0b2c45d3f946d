import { hash } from 'node:crypto';
import type { Logger } from 'pino';
import type { Webhook } from '../settings/config.js';
import type { WebhookEvent } from './events.js';
import type { WebhookMetrics } from './metrics.js';
import type { Outbox } from './notes.js';
import { send } from './send.js';

/** A wrong `Retry-After` must not stop a webhook for good. */
const MAX_RETRY_AFTER_MS = 24 * 60 * 60_000;
const JITTER = 0.2;
const GONE = 410;

/** The far end of one webhook: when it may be tried, and what came of it. */
export class Receiver {
  readonly name: string;
  readonly log: Logger;
  waitingSince: number | undefined;
  /** The endpoint that answered 410. */
  #gone: string | undefined;

  constructor(
    /** A reload replaces it. */
    public webhook: Webhook,
    log: Logger,
    private readonly metrics: WebhookMetrics,
  ) {
    this.name = webhook.name;
    this.log = log.child({ webhook: this.name });
    // An alert on an increase would miss the first failure of a series that begins with it.
    for (const outcome of ['success', 'failure'])
      metrics.attempts.inc({ webhook: this.name, outcome }, 0);
    metrics.missed.inc({ webhook: this.name }, 0);
  }

  get isGone(): boolean {
    return this.#gone === this.#endpoint;
  }

  /** A digest to store. It includes the signing keys, so a password in the URL or a header cannot be guessed from it. */
  get #endpoint(): string {
    const { url, headers, keys } = this.webhook.endpoint;
    return hash('sha256', JSON.stringify([url, headers, keys]), 'base64url');
  }

  /** Takes up a 410 from a stored outbox. */
  recall({ retry }: Outbox): void {
    if (retry?.at === null && retry.endpoint === this.#endpoint) this.#gone = retry.endpoint;
  }

  /** How long until the outbox's next attempt is due. */
  waitMs({ retry }: Outbox): number {
    if (this.isGone) return Number.POSITIVE_INFINITY;
    return retry?.endpoint === this.#endpoint ? Math.max(0, (retry.at ?? 0) - Date.now()) : 0;
  }

  /** Sends once, and sets or clears the outbox's retry. True if it was delivered. */
  async attempt(event: WebhookEvent, outbox: Outbox, signal: AbortSignal): Promise<boolean> {
    const [endpoint, { retryMs }] = [this.#endpoint, this.webhook];
    const outcome = await send(this.webhook.endpoint, event, signal);
    const { isDelivered, summary: result } = outcome;
    this.metrics.attempts.inc({ webhook: this.name, outcome: isDelivered ? 'success' : 'failure' });
    const failures = (outbox.retry?.endpoint === endpoint ? outbox.retry.failures : 0) + 1;
    if (isDelivered) {
      outbox.retry = undefined;
      this.log.debug({ id: event.id }, 'webhook delivered');
    } else if (outcome.status === GONE) {
      this.#gone = endpoint;
      outbox.retry = { endpoint, failures, at: null };
      this.log.error({ id: event.id, result }, 'webhook disabled');
    } else {
      const planned = retryMs[Math.min(failures, retryMs.length) - 1] ?? 0;
      const asked = Math.min(outcome.retryAfterMs, MAX_RETRY_AFTER_MS);
      const waitMs = Math.ceil(Math.max(planned, asked) * (1 + JITTER * Math.random()));
      outbox.retry = { endpoint, failures, at: Date.now() + waitMs };
      this.log.warn({ id: event.id, result, failures, waitMs }, 'webhook not delivered');
    }
    return isDelivered;
  }

  noteMissed(missed: number): void {
    this.metrics.missed.inc({ webhook: this.name }, missed);
    this.log.error({ missed }, 'webhook overtaken by pruning');
  }
}
