import { sleep, untilAborted } from '../base/abort.js';
import { codeOf, GatewayError } from '../base/errors.js';
import type { History } from '../store/history/history.js';
import { changeEvent, prunedEvent, type WebhookEvent } from './events.js';
import { CURSOR, type Cursor, readNote, writeNote } from './notes.js';
import type { Receiver } from './receiver.js';
import { select } from './select.js';

const BATCH = 100;
const STORE_RETRY_MS = 1000;
const MAX_SLEEP_MS = 60_000;

/** Delivers the log to one receiver, in order, for as long as this process leads. */
export class LogReader {
  /** Ahead of the stored one while the store fails, so that an event is not sent over and over. */
  #cursor: Cursor | undefined;
  /** False at first, so that nothing is sent while the store could not remember it. */
  #isSaved = false;
  #hasNews = false;
  #wake: (() => void) | undefined;

  constructor(
    private readonly receiver: Receiver,
    private readonly history: History,
    private readonly signal: AbortSignal,
  ) {}

  /** Ends when the signal aborts, and never rejects. */
  async run(): Promise<void> {
    const { history, receiver, signal } = this;
    const onAdvanced = () => {
      this.#hasNews = true;
      this.#wake?.();
    };
    history.on('advanced', onAdvanced);
    for (let isFailing = false; !signal.aborted; ) {
      try {
        this.#hasNews = false;
        const isAtHead = await this.#deliverBatch();
        isFailing = false;
        if (isAtHead && !this.#hasNews)
          await untilAborted(new Promise<void>((wake) => (this.#wake = wake)), signal);
      } catch (error) {
        const reason = error instanceof GatewayError ? error.message : codeOf(error);
        if (!isFailing && !signal.aborted) receiver.log.error({ reason }, 'webhook held up');
        isFailing = true;
        await sleep(STORE_RETRY_MS, signal).catch(() => undefined);
      }
    }
    history.off('advanced', onAdvanced);
    receiver.waitingSince = undefined;
  }

  /** True if there was nothing to do. */
  async #deliverBatch(): Promise<boolean> {
    const { receiver } = this;
    const { archive } = this.history;
    const cursor = this.#cursor ?? (await this.#open());
    if (!this.#isSaved) await this.#save(cursor);
    const records = await archive.changes({ after: cursor.after }, BATCH);
    const selected = await select(receiver.webhook, records, archive);
    // Read last, so that no pruning can have come between it and the records.
    const { id, prunedThrough } = await archive.log();
    if (cursor.notice) {
      receiver.waitingSince ??= Date.parse(JSON.parse(cursor.notice.body).timestamp);
      await this.#deliver(cursor.notice, cursor);
      await this.#save(cursor, { notice: undefined });
      return false;
    }
    if (cursor.after < prunedThrough) {
      receiver.noteMissed(prunedThrough - cursor.after);
      const notice = prunedEvent(id, cursor.after, prunedThrough);
      await this.#save(cursor, { after: prunedThrough, notice });
      return false;
    }
    for (const { resource, record } of selected) {
      receiver.waitingSince = record.seenAt;
      await this.#deliver(changeEvent(resource, record, id), cursor);
      await this.#save(cursor, { after: record.sequence });
    }
    const last = records.at(-1);
    if (!last) receiver.waitingSince = undefined;
    else if (cursor.after < last.sequence) await this.#save(cursor, { after: last.sequence });
    return !last;
  }

  /** A webhook that is new begins at the head. */
  async #open(): Promise<Cursor> {
    const { archive } = this.history;
    const stored = await readNote(archive, CURSOR, this.receiver.name);
    this.#cursor = stored ?? { after: (await archive.log()).head };
    this.receiver.recall(this.#cursor);
    return this.#cursor;
  }

  async #deliver(event: WebhookEvent, cursor: Cursor): Promise<void> {
    const { receiver, signal } = this;
    for (;;) {
      const waitMs = receiver.waitMs(cursor);
      if (waitMs > 0) await sleep(Math.min(waitMs, MAX_SLEEP_MS), signal);
      else if (await receiver.attempt(event, cursor, signal)) return;
      else await this.#save(cursor);
    }
  }

  async #save(cursor: Cursor, change: Partial<Cursor> = {}): Promise<void> {
    Object.assign(cursor, change);
    this.#isSaved = false;
    // The cursor may be another replica's by now.
    if (!this.history.isLeader) return;
    await writeNote(this.history.archive, CURSOR, this.receiver.name, cursor);
    this.#isSaved = true;
  }
}
