import type { AsmClient } from '../asm/client.js';
import { Pace } from '../base/pace.js';
import { Lease, LeaseHolder, type RowMemory } from './row-memory.js';
import type { Evict } from './versions.js';

const RELEASED = new Error('The rows are no longer wanted.');

/** One request as the store knows it: whose calls it makes, and which rows it keeps alive. */
export class Reader {
  readonly holder: LeaseHolder;
  readonly #cleanUps: (() => void)[] = [];
  #isReleased: boolean;

  constructor(
    readonly client: AsmClient,
    readonly memory: RowMemory,
    readonly evict: Evict,
    readonly pace = new Pace(client.caller, client.signal),
  ) {
    this.holder = new LeaseHolder(this.pace.rank, client.appliance.key);
    this.#isReleased = client.signal?.aborted === true;
    client.signal?.addEventListener('abort', this.release);
  }

  /** Stops counting its rows, and sharing them. The end of its request does that too. */
  readonly release = (): void => {
    const { signal } = this.client;
    this.#isReleased = true;
    signal?.removeEventListener('abort', this.release);
    for (const cleanUp of this.#cleanUps.splice(0)) cleanUp();
    this.memory.close(this.holder, signal?.reason ?? RELEASED);
  };

  onRelease(cleanUp: () => void): void {
    if (this.#isReleased) cleanUp();
    else this.#cleanUps.push(cleanUp);
  }

  /** Takes a lease under which rows are counted. After `release`, it counts nothing. */
  hold(lease = new Lease()): Lease {
    return this.#isReleased ? lease : this.memory.hold(this.holder, lease);
  }

  drop(lease: Lease): void {
    this.memory.release(this.holder, lease);
  }
}
