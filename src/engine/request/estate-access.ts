import { setMaxListeners } from 'node:events';
import type { AsmClient, ClientOptions } from '../../asm/client.js';
import { Replay } from '../../asm/replay.js';
import type { Session } from '../../asm/session.js';
import type { Pace } from '../../base/pace.js';
import { Loaders } from '../../loaders/loaders.js';
import { notStored, type Past } from '../../store/history/past.js';
import type { Evict } from '../../store/versions.js';
import { type Caller, notAuthenticated } from '../access/callers.js';
import type { Estate } from '../estate.js';

/** What it needs of the request that it is for. */
interface Owner {
  readonly caller: Caller;
  readonly isPartial: boolean;
  readonly signal: AbortSignal;
  readonly pace: Pace;
  readonly evict: Evict;
  readonly clientOptions: Omit<ClientOptions, 'caller'>;
  clientFor(estate: Estate, session: Session, options: Omit<ClientOptions, 'caller'>): AsmClient;
}

/** One request's way to one appliance: its client, and what it has read there. */
export class EstateAccess {
  #client: AsmClient | undefined;
  #loaders: Loaders | undefined;
  /** Only under `partial`. */
  #replay: Replay | undefined;
  #stopper: AbortController | undefined;

  constructor(
    private readonly request: Owner,
    readonly estate: Estate,
    /** Set if the request asks about a past time. */
    readonly past?: Past,
  ) {}

  /** Calls ASM as the caller. */
  get client(): AsmClient {
    if (this.#client) return this.#client;
    const { request, estate } = this;
    const own = request.caller.account;
    const account = own?.owner === 'service' ? estate.account : own;
    if (!account) throw notAuthenticated();
    this.#client = request.clientFor(estate, estate.appliance.sessions.of(account), {
      ...request.clientOptions,
      ...(request.isPartial && this.#partialOptions()),
      refusal: this.past && notStored,
    });
    return this.#client;
  }

  #partialOptions(): Pick<ClientOptions, 'signal' | 'replay'> {
    this.#replay = new Replay();
    this.#stopper = new AbortController();
    const signal = AbortSignal.any([this.request.signal, this.#stopper.signal]);
    setMaxListeners(0, signal);
    return { signal, replay: this.#replay };
  }

  /** Fails its calls, now and later, while the rest of the request goes on. */
  stop(reason: Error): void {
    this.#stopper?.abort(reason);
  }

  rewind(): void {
    this.#replay?.rewind();
    this.renewBudget();
  }

  get loaders(): Loaders {
    this.#loaders ??= new Loaders(this.client, {
      store: this.estate.store,
      evict: this.request.evict,
      pace: this.request.pace,
      past: this.past,
    });
    return this.#loaders;
  }

  discardReads(keepsLists: boolean): void {
    this.#replay?.forget();
    const lists = keepsLists ? this.#loaders?.lists : undefined;
    this.#loaders?.release(lists);
    this.#loaders = lists && new Loaders(this.client, lists);
  }

  renewBudget(): void {
    this.#client?.renewBudget();
  }
}
