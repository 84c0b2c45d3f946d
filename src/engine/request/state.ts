import { AsmClient, type ClientOptions } from '../../asm/client.js';
import { Freshness } from '../../asm/freshness.js';
import type { Session } from '../../asm/session.js';
import { badInput, GatewayError, toError } from '../../base/errors.js';
import { Pace } from '../../base/pace.js';
import { Loaders } from '../../loaders/loaders.js';
import type { RequestLists } from '../../loaders/request-lists.js';
import type { History } from '../../store/history/history.js';
import { notStored, type Past, pastAt } from '../../store/history/past.js';
import { type Caller, notAuthenticated } from '../access/callers.js';
import { Budget } from '../limits/budget.js';
import type { Runtime } from '../runtime.js';
import { Failures } from '../telemetry/failures.js';
import { Trace } from '../telemetry/trace.js';
import { Lifetime } from './lifetime.js';
import { type GivenScope, parseScope } from './scope.js';

export type RequestHeaders = Pick<Headers, 'get'>;

const EVICTION_GRACE_MS = 5000;

/** One request, whatever carried it: its caller, and what its operations share. */
export class RequestState {
  readonly lifetime: Lifetime;
  readonly budget: Budget;
  readonly freshness: Freshness;
  readonly trace: Trace;
  readonly failures = new Failures();
  operationName: string | undefined;
  /** What a subscription reads must not come from the cache. */
  isSubscription = false;
  /** Its answer tells who is calling. */
  isPersonal = false;
  /** Its answer tells of the history's log, which moves on while the lists stay the same. */
  readsLog = false;
  /** Set if it asks about a past time. */
  past: Past | undefined;
  #entering: Promise<void> | undefined;
  readonly #clients: AsmClient[] = [];
  #knowsOfAllWrites = true;
  #client: AsmClient | undefined;
  #loaders: Loaders | undefined;

  constructor(
    readonly runtime: Runtime,
    readonly id: string,
    /** A stranger until `admit` has checked it. */
    public caller: Caller,
    readonly headers: RequestHeaders = new Headers(),
  ) {
    this.lifetime = new Lifetime(runtime.settings);
    this.freshness = Freshness.fromHeader(headers.get('cache-control'));
    this.trace = new Trace(headers);
    this.lifetime.onEnd(() => this.trace.end(this.failures));
    this.budget = new Budget(runtime.settings);
  }

  get signal(): AbortSignal {
    return this.lifetime.signal;
  }

  /** For each line that it leaves in the log. */
  get ids(): { requestId: string; traceId: string | undefined } {
    return { requestId: this.id, traceId: this.trace.id };
  }

  get asmCalls(): number {
    return this.#clients.reduce((sum, client) => sum + client.calls, 0);
  }

  /** Calls ASM as the caller. */
  get client(): AsmClient {
    const { estate, settings } = this.runtime;
    if (!this.caller.account) throw notAuthenticated();
    this.#client ??= this.clientFor(estate.appliance.sessions.of(this.caller.account), {
      signal: this.signal,
      maxCalls: settings.maxAsmCalls,
      fresh: this.isSubscription || !this.#knowsOfAllWrites,
      freshness: this.freshness,
      refusal: this.past && notStored,
    });
    return this.#client;
  }

  get loaders(): Loaders {
    this.#loaders ??= new Loaders(this.client, {
      store: this.runtime.estate.store,
      evict: this.evict,
      past: this.past,
    });
    return this.#loaders;
  }

  /** A stranger, who may only log in, has no loaders. */
  get pace(): Pace {
    return this.caller.account ? this.loaders.pace : new Pace(this.caller.name, this.signal);
  }

  /** Fails the request to free its memory. A stream that does not read the error is then cut. */
  readonly evict = (reason: Error): void => {
    this.lifetime.stop(reason);
    setTimeout(() => this.lifetime.end(), EVICTION_GRACE_MS).unref();
  };

  /** Hears what other replicas have done. It comes before anything is read. */
  async catchUp(): Promise<void> {
    await this.runtime.estate.started;
    this.#knowsOfAllWrites = await this.runtime.coordination.invalidations.catchUp();
  }

  /** Fixes its scope, once for all its operations. It comes before anything is read. */
  enter(given: GivenScope): Promise<void> | undefined {
    if (this.#entering) return this.#entering;
    const { at } = parseScope(given);
    if (at === undefined) return undefined;
    this.#entering = pastAt(this.requireHistory(), this.runtime.estate.key, at).then((past) => {
      this.past = past;
      // Whatever was made before now would read the present.
      this.discardReads();
      this.#client = undefined;
    });
    return this.#entering;
  }

  requireHistory(): History {
    const { history, estate } = this.runtime;
    if (!history)
      throw badInput('This needs history, which is off. GATEWAY_HISTORY_URL turns it on.');
    if (!estate.store.mirror?.serves(this.client))
      throw new GatewayError(
        'FORBIDDEN',
        'History holds what the service account reads, and serves no caller who acts as another ASM user.',
      );
    return history;
  }

  /** Forgets what was read. An export keeps its `lists`, so that a scan serves all its batches. */
  discardReads(lists?: RequestLists): void {
    this.#loaders?.release(lists);
    this.#loaders = lists && new Loaders(this.client, lists);
  }

  /** Gives the next event or batch budgets of its own. */
  renewBudgets(): void {
    if (this.#loaders) this.#loaders.pace.built = 0;
    this.budget.renew();
    this.#client?.renewBudget();
  }

  /** A client whose calls count as this request's. */
  clientFor(session: Session, options: Omit<ClientOptions, 'caller'> = {}): AsmClient {
    const client = new AsmClient(this.runtime.estate.appliance, session, {
      caller: this.caller.name,
      onCall: this.trace.call,
      ...options,
    });
    this.#clients.push(client);
    return client;
  }

  /** Logs a fault of our own. Its message may quote data, so only its kind and place are kept. */
  reportBug(thrown: unknown): void {
    const { name, stack = '' } = toError(thrown);
    const frames = stack.split('\n').filter((line) => /^\s+at /.test(line));
    this.runtime.log.error(
      { ...this.ids, error: name, stack: frames.map((line) => line.trim()) },
      'unexpected error',
    );
  }
}
