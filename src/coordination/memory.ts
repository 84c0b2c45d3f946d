import { untilAborted } from '../base/abort.js';
import type { Coordination, Lock, Locks, RecordLimits, Records } from './coordination.js';

const nothing = async () => undefined;

/** Grants locks in the order in which they were asked for. */
export class LocalLocks implements Locks {
  readonly #last = new Map<string, Promise<void>>();

  async take(name: string, signal: AbortSignal | undefined): Promise<Lock> {
    const previous = this.#last.get(name) ?? Promise.resolve();
    let leave = () => {};
    const left = new Promise<void>((resolve) => {
      leave = resolve;
    });
    const done = Promise.all([previous, left]).then(() => {
      if (this.#last.get(name) === done) this.#last.delete(name);
    });
    this.#last.set(name, done);
    await untilAborted(previous, signal).catch((error) => {
      leave();
      throw error;
    });
    return { confirm: nothing, release: async () => leave() };
  }
}

class LocalRecords implements Records {
  /** In insertion order, which is also the order in which they expire. */
  readonly #records = new Map<string, { value: string; endsAt: number }>();
  #bytes = 0;

  constructor(private readonly limits: RecordLimits) {}

  async get(key: string): Promise<string | undefined> {
    this.#prune();
    return this.#records.get(key)?.value;
  }

  async add(key: string, value: string): ReturnType<Records['add']> {
    const { ttlMs, maxCount, maxBytes } = this.limits;
    this.#prune();
    if (this.#records.has(key)) return 'exists';
    const bytes = this.#bytes + Buffer.byteLength(value);
    if (this.#records.size >= maxCount || bytes > maxBytes) return 'full';
    this.#records.set(key, { value, endsAt: Date.now() + ttlMs });
    this.#bytes = bytes;
    return 'added';
  }

  async replace(key: string, from: string, to: string | undefined): Promise<void> {
    const record = this.#records.get(key);
    if (record?.value !== from) return;
    this.#bytes += Buffer.byteLength(to ?? '') - Buffer.byteLength(from);
    if (to === undefined) this.#records.delete(key);
    else record.value = to;
  }

  #prune(): void {
    for (const [key, { value, endsAt }] of this.#records) {
      if (endsAt > Date.now()) return;
      this.#records.delete(key);
      this.#bytes -= Buffer.byteLength(value);
    }
  }
}

/** For a process that has no replicas, and so no one to tell. */
export const inMemory = (): Coordination => ({
  locks: new LocalLocks(),
  invalidations: {
    listen: () => undefined,
    catchUp: () => true,
    beginWrite: async () => nothing,
    announce: nothing,
    tellLogout: nothing,
  },
  of: inMemory,
  records: (limits) => new LocalRecords(limits),
  open: () => undefined,
  close: nothing,
});
