import { EventEmitter, once } from 'node:events';
import type { AsmClient } from '../asm/client.js';
import { sharedController, sleep } from '../base/abort.js';
import { hasCode, toError } from '../base/errors.js';
import type { MaybePromise } from '../base/maybe-promise.js';
import type { ListStore } from '../store/store.js';
import { type Evict, Lineage, type Version } from '../store/versions.js';
import { Loaders } from './loaders.js';

type Read<Value> = (loaders: Loaders) => MaybePromise<Value>;
type Reading<Value> = { generation: number } & (
  | { value: Value; version: Version }
  | { error: Error }
);

interface Watcher {
  client: AsmClient;
  signal: AbortSignal;
  evict: Evict;
}

/** A fault that lasts longer than this is no longer taken to be passing. */
const PATIENCE_MS = 5 * 60_000;

const mayPass = (error: unknown) =>
  hasCode(
    error,
    'ASM_UNAVAILABLE',
    'ASM_TIMEOUT',
    'ASM_ERROR',
    'ASM_BAD_RESPONSE',
    'ASM_AUTH_FAILED',
  ) ||
  (hasCode(error, 'LIMIT_EXCEEDED') && error.details.retryAfterSeconds !== undefined);

class Poll<Value> extends EventEmitter {
  watchers = 0;
  latest: Reading<Value> | undefined;
  readonly #stopper = sharedController();
  #pause = new AbortController();

  constructor(
    client: AsmClient,
    read: Read<Value>,
    intervalMs: number,
    private readonly store: ListStore,
  ) {
    super();
    this.setMaxListeners(0);
    void this.#run(client, read, intervalMs);
  }

  hurry(): void {
    this.#pause.abort();
  }

  stop(): void {
    this.#stopper.abort();
    this.#pause.abort();
  }

  async #run(owner: AsmClient, read: Read<Value>, intervalMs: number): Promise<void> {
    const { signal } = this.#stopper;
    const lineage = new Lineage();
    let version: Version | undefined;
    let answeredAt = Date.now();
    while (!signal.aborted) {
      this.#pause = new AbortController();
      const { generation } = owner.appliance.reads;
      const client = owner.detached(`polls ${owner.session.id}`, signal);
      const loaders = new Loaders(client, { store: this.store, isLive: true });
      try {
        const value = await read(loaders);
        const replaced = version?.bytes ?? 0;
        version = lineage.next(loaders.lists.holder.bytes, replaced);
        this.latest = { generation, value, version };
        this.store.oldReadings.makeRoom(0);
        answeredAt = Date.now();
      } catch (error) {
        if (!mayPass(error) || Date.now() - answeredAt > PATIENCE_MS)
          this.latest = { generation, error: toError(error) };
      }
      loaders.release();
      this.emit('reading');
      await sleep(intervalMs, this.#pause.signal).catch(() => undefined);
    }
  }
}

/** Reads something again and again, once for all who watch it as the same ASM user. */
export class Polls {
  readonly #running = new Map<string, Poll<unknown>>();

  constructor(
    private readonly intervalMs: number,
    private readonly store: ListStore,
  ) {}

  get count(): number {
    return this.#running.size;
  }

  /** Yields the newest reading whenever there is one, so a slow watcher skips and nothing piles up. */
  async *watch<Value>(
    { client, signal, evict }: Watcher,
    topic: string,
    read: Read<Value>,
  ): AsyncGenerator<Value> {
    const key = `${client.session.id} ${topic}`;
    const poll = (this.#running.get(key) ??
      new Poll(client, read, this.intervalMs, this.store)) as Poll<Value>;
    this.#running.set(key, poll);
    poll.watchers += 1;
    // A newcomer must not be told what was read before a write that it may know of.
    const { generation } = client.appliance.reads;
    if (poll.latest && poll.latest.generation < generation) poll.hurry();
    let release: (() => void) | undefined;
    let given: Reading<Value> | undefined;
    try {
      for (;;) {
        signal.throwIfAborted();
        const { latest } = poll;
        if (!latest || latest === given || latest.generation < generation) {
          await once(poll, 'reading', { signal }).catch(() => undefined);
          continue;
        }
        if ('error' in latest) throw latest.error;
        given = latest;
        release = this.store.oldReadings.lease(latest.version, evict);
        yield latest.value;
        release();
      }
    } finally {
      release?.();
      poll.watchers -= 1;
      if (poll.watchers === 0) {
        poll.stop();
        this.#running.delete(key);
      }
    }
  }
}
