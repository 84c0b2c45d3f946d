import { EventEmitter, once } from 'node:events';
import type { Archive, ChangeQuery, ChangeRecord } from './archive.js';

const BATCH = 500;

interface Events {
  /** The archive has newer readings or records, by this process or by the leader. */
  advanced: [];
  /** `isLeader` has changed. */
  role: [];
}

/** The process's way to its history, for all appliances. */
export class History extends EventEmitter<Events> {
  /** Whether this process reads the appliances, records and delivers. The others follow the store. */
  isLeader = false;
  /** Settles after the first try to open and to lead. It rejects only with an `ArchiveRefused`. */
  readonly opened: Promise<void>;

  constructor(
    readonly archive: Archive,
    appliances: readonly { key: string; origin: string }[],
  ) {
    super();
    this.setMaxListeners(0);
    this.opened = archive.open(appliances).then(async () => {
      this.isLeader = await archive.lead();
      this.emit('role');
    });
    this.opened.catch(() => undefined);
  }

  /** The archive, once it has all that this process has seen. Or a failure with the cause `STORE`. */
  async read(): Promise<Archive> {
    await this.opened;
    return this.archive;
  }

  /** The records after a sequence, oldest first, and then new ones as they come. */
  async *changes(query: ChangeQuery, signal: AbortSignal): AsyncGenerator<ChangeRecord[]> {
    for (let { after } = query; ; ) {
      const advanced = once(this, 'advanced', { signal }).catch(() => undefined);
      const records = await (await this.read()).changes({ ...query, after }, BATCH);
      after = records.at(-1)?.sequence ?? after;
      if (records.length > 0) yield records;
      else await advanced;
      signal.throwIfAborted();
    }
  }

  close(): Promise<void> {
    return this.archive.close();
  }
}
