import { AsmClient, type ClientOptions } from '../../asm/client.js';
import { Freshness } from '../../asm/freshness.js';
import type { Session } from '../../asm/session.js';
import { badInput, GatewayError, toError } from '../../base/errors.js';
import { Pace } from '../../base/pace.js';
import { remember } from '../../base/remember.js';
import type { History } from '../../store/history/history.js';
import { pastsAt } from '../../store/history/past.js';
import { type Caller, notAuthenticated } from '../access/callers.js';
import type { Estate } from '../estate.js';
import { Budget } from '../limits/budget.js';
import type { Runtime } from '../runtime.js';
import { Failures } from '../telemetry/failures.js';
import { Trace } from '../telemetry/trace.js';
import { EstateAccess } from './estate-access.js';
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
  /** The past time that it asks about. */
  at: number | undefined;
  /** Whether its queries and subscriptions may leave out an appliance that cannot answer. */
  isPartial = false;
  /** The appliance that `appliance` names. */
  #named: Estate | undefined;
  #entering: Promise<void> | undefined;
  readonly #clients: AsmClient[] = [];
  /** The appliances on which we may have missed a write by another replica. */
  #estatesToReadFresh: readonly Estate[] = [];
  readonly #accesses = new Map<Estate, EstateAccess>();
  #pace: Pace | undefined;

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

  /** The appliances that its caller may ask. */
  get allowedEstates(): readonly Estate[] {
    const { estates } = this.runtime;
    return this.#isLimited ? estates.filter(({ key }) => this.#mayAsk(key)) : estates;
  }

  get #isLimited(): boolean {
    return this.caller.appliance !== undefined || !this.caller.rights.reachesAll;
  }

  #mayAsk(key: string): boolean {
    const { appliance = key, rights } = this.caller;
    return appliance === key && rights.reaches(key);
  }

  /** It says the same whether or not there is such an appliance. */
  #refuseOutOfReach(key: string): void {
    if (this.#mayAsk(key)) return;
    const keys = this.allowedEstates.map((estate) => estate.key).join(', ');
    const whose = this.caller.appliance === undefined ? 'role' : 'ASM login';
    throw new GatewayError(
      'FORBIDDEN',
      `Your ${whose} is for ${keys}, and for no other appliance.`,
    );
  }

  /** The key that `appliance` gives. */
  get namedAppliance(): string | undefined {
    return this.#named?.key;
  }

  /** The appliances that it asks. */
  get estates(): readonly Estate[] {
    return this.#named ? [this.#named] : this.allowedEstates;
  }

  /** The key of its appliance, if it asks just one of the gateway's several. */
  get soleKey(): string | undefined {
    const estates = this.runtime.estates.length > 1 ? this.estates : [];
    return estates.length === 1 ? estates[0]?.key : undefined;
  }

  /** For its calls to each appliance. */
  get clientOptions(): Omit<ClientOptions, 'caller'> {
    return {
      signal: this.signal,
      maxCalls: this.runtime.settings.maxAsmCalls,
      fresh: this.isSubscription,
      freshness: this.freshness,
    };
  }

  /** One of `estates`. Without a key, there must be only one. */
  estate(key?: string): Estate {
    const { estates } = this;
    const found =
      key === undefined
        ? estates.length === 1 && estates[0]
        : estates.find((estate) => estate.key === key);
    if (found) return found;
    if (key !== undefined) this.#refuseOutOfReach(key);
    const keys = estates.map((estate) => estate.key).join(', ');
    throw badInput(
      key === undefined
        ? `This is for one appliance. Name it with \`appliance\`: ${keys}.`
        : `That id is of the appliance ${key}, and this request is for ${keys}.`,
    );
  }

  accessTo(estate: Estate): EstateAccess {
    return remember(this.#accesses, estate, () => new EstateAccess(this, estate));
  }

  get pace(): Pace {
    this.#pace ??= new Pace(this.caller.name, this.signal);
    return this.#pace;
  }

  /** Fails the request to free its memory. A stream that does not read the error is then cut. */
  readonly evict = (reason: Error): void => {
    this.lifetime.stop(reason);
    setTimeout(() => this.lifetime.end(), EVICTION_GRACE_MS).unref();
  };

  /** Learns of other replicas' writes and logouts. Call it before anything is read. */
  async catchUp(): Promise<void> {
    this.#estatesToReadFresh = await this.runtime.catchUp();
  }

  /** Sets `at`, `appliance` and `partial` for all its operations. Call it before anything is read. */
  enter(given: GivenScope): Promise<void> | undefined {
    if (this.#entering) return this.#entering;
    const { at, appliance, partial = false } = parseScope(given);
    if (appliance !== undefined) this.#named = this.#allowed(appliance);
    this.isPartial = partial;
    if (at === undefined) return undefined;
    this.#entering = this.#enterPast(this.requireHistory(), at);
    return this.#entering;
  }

  /** A forbidden appliance gets the same error as an unknown one, so that keys cannot be guessed. */
  #allowed(key: string): Estate {
    const { allowedEstates } = this;
    const found = allowedEstates.find((estate) => estate.key === key);
    if (found) return found;
    this.#refuseOutOfReach(key);
    if (!this.caller.account) throw badInput('`appliance` names none that is known here.');
    const keys = allowedEstates.map((estate) => estate.key).join(', ');
    throw badInput(`\`appliance\` names none that you can ask. Choose from: ${keys}.`);
  }

  async #enterPast(history: History, at: number): Promise<void> {
    const keys = this.estates.map(({ key }) => key);
    const pasts = await pastsAt(history, keys, at);
    const accesses = pasts.map((past) => new EstateAccess(this, this.estate(past.appliance), past));
    // Loaders that were made before this point would read the present.
    this.discardReads();
    for (const access of accesses) this.#accesses.set(access.estate, access);
    this.at = at;
  }

  requireHistory(): History {
    const { history } = this.runtime;
    if (!history)
      throw badInput('This needs history, which is off. GATEWAY_HISTORY_URL turns it on.');
    if (!this.caller.account) throw notAuthenticated();
    if (this.caller.account.owner !== 'service')
      throw new GatewayError(
        'FORBIDDEN',
        'History holds what the service account reads, and serves no caller who acts as another ASM user.',
      );
    return history;
  }

  /** Forgets what was read. An export keeps its lists, so that a scan serves all its batches. */
  discardReads({ keepsLists = false } = {}): void {
    if (!keepsLists) this.#pace = undefined;
    for (const access of this.#accesses.values()) access.discardReads(keepsLists);
  }

  /** Gives the next event or batch budgets of its own. */
  renewBudgets(): void {
    if (this.#pace) this.#pace.built = 0;
    this.budget.renew();
    for (const access of this.#accesses.values()) access.renewBudget();
  }

  /** Prepares to run an operation again. Other operations of a batch keep what they have spent. */
  rewind(cost: number): void {
    if (this.#pace) this.#pace.built = 0;
    this.budget.refund(cost);
    for (const access of this.#accesses.values()) access.rewind();
  }

  /** A client whose calls count as this request's. */
  clientFor(
    estate: Estate,
    session: Session,
    options: Omit<ClientOptions, 'caller'> = {},
  ): AsmClient {
    const client = new AsmClient(estate.appliance, session, {
      caller: this.caller.name,
      onCall: (event) => this.trace.call(event, estate.label.appliance),
      ...options,
      ...(this.#estatesToReadFresh.includes(estate) && { fresh: true }),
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
