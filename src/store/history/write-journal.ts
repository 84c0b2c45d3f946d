import { randomUUID } from 'node:crypto';
import { decodeTouched, encodeTouched, type Touched } from '../../asm/touch.js';
import { untilAborted } from '../../base/abort.js';
import { CLOCK_SLACK_MS } from '../recent-writes.js';
import type { History } from './history.js';

/** A write's answer waits no longer than this for the store. */
const WAIT_MS = 2000;
/** Entries do not arrive in the order of their times, so each look covers this much again. */
const OVERLAP_MS = 30_000;
/** Past this many entries that the store has not taken, one says that anything may have changed. */
const MAX_UNSENT = 100;

/** What writes through the gateway touched, for the leader and for the next start. */
export class WriteJournal {
  readonly #author = randomUUID();
  #unsent: Touched[] = [];
  #heard = new Set<string>();

  constructor(
    private readonly appliance: string,
    private readonly history: History,
  ) {}

  /** It never rejects. What the store does not take now waits for `flush`. */
  async add(touched: Touched): Promise<void> {
    await untilAborted(this.#send(touched), AbortSignal.timeout(WAIT_MS)).catch(() => undefined);
  }

  async flush(): Promise<void> {
    await Promise.all(this.#unsent.splice(0).map((touched) => this.#send(touched)));
  }

  /** The writes of other processes, except those that the last call returned. */
  async news(since = Date.now() - OVERLAP_MS) {
    const entries = await this.history.archive.touchesSince(this.appliance, since);
    const news = entries.filter(({ id }) => !id.startsWith(this.#author) && !this.#heard.has(id));
    this.#heard = new Set(entries.map(({ id }) => id));
    return news.map(({ certainFrom, touched }) => ({
      certainFrom,
      touched: decodeTouched(touched),
    }));
  }

  async #send(touched: Touched): Promise<void> {
    const { appliance, history } = this;
    // Readings are timed by the leader's clock.
    const certainFrom = Date.now() + (history.isLeader ? 0 : CLOCK_SLACK_MS);
    const id = `${this.#author} ${randomUUID()}`;
    try {
      await history.archive.addTouch({
        appliance,
        id,
        certainFrom,
        touched: encodeTouched(touched),
      });
    } catch (error) {
      this.#unsent = this.#unsent.length < MAX_UNSENT ? [...this.#unsent, touched] : ['all'];
      throw error;
    }
  }
}
