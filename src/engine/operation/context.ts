import type { AsmClient } from '../../asm/client.js';
import { badInput, type GatewayError } from '../../base/errors.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import type { Pace } from '../../base/pace.js';
import { remember } from '../../base/remember.js';
import type { Loaders } from '../../loaders/loaders.js';
import { withApplianceIfItsFault } from '../../schema/appliances/failure.js';
import type {
  AuditEntry,
  Context,
  Credentials,
  HistoryAccess,
  IssuedToken,
  StreamState,
  Viewer,
} from '../../schema/context.js';
import type { Rights } from '../../schema/rights.js';
import { checkPassword } from '../access/admission.js';
import { ownAccount } from '../access/callers.js';
import { estateForLogin } from '../access/login-appliance.js';
import type { Estate } from '../estate.js';
import type { EstateAccess } from '../request/estate-access.js';
import type { RequestState } from '../request/state.js';
import { audit } from '../telemetry/audit.js';
import type { MutationRun } from './mutation-run.js';
import type { Attempt } from './partial.js';

/** What the resolvers of one operation see of its request. */
export class OperationContext implements Context {
  #access: EstateAccess | undefined;
  readonly #byAppliance = new Map<string, OperationContext>();

  constructor(
    private readonly request: RequestState,
    readonly givenVariables: readonly string[] = [],
    private readonly mutation?: MutationRun,
    readonly leeway?: Attempt,
    /** Set in the context of one appliance among several. */
    private readonly estate?: Estate,
    readonly stream: StreamState = { lastEventFailed: false },
  ) {}

  get isSpanning(): boolean {
    return !this.estate && this.request.estates.length > 1;
  }

  get appliance(): string {
    return this.access.estate.key;
  }

  get isAmongSeveral(): boolean {
    return this.estate !== undefined;
  }

  get inScope(): Context[] {
    return this.isSpanning ? this.request.estates.map(({ key }) => this.on(key)) : [this];
  }

  get appliances(): Context[] {
    const missing = this.isSpanning && this.leeway?.missing;
    return missing ? this.inScope.filter((own) => !missing.includes(own.appliance)) : this.inScope;
  }

  get patienceMs(): number {
    return this.request.lifetime.remainingMs / 2;
  }

  get askedKeys(): string[] {
    return this.request.estates.map(({ key }) => key);
  }

  on(key: string): OperationContext {
    const { request, givenVariables, mutation, leeway, estate, stream } = this;
    if (estate && estate.key !== key)
      throw badInput(`That id is of the appliance ${key}, where one of ${estate.key} is wanted.`);
    return remember(this.#byAppliance, key, () => {
      const named = request.estate(key);
      return this.isSpanning
        ? new OperationContext(request, givenVariables, mutation, leeway, named, stream)
        : this;
    });
  }

  private get access(): EstateAccess {
    this.#access ??= this.request.accessTo(this.estate ?? this.request.estate());
    return this.#access;
  }

  get loaders(): Loaders {
    return this.access.loaders;
  }

  get feed(): Context['feed'] {
    return this.stream.feed;
  }

  get pace(): Pace {
    return this.request.pace;
  }

  get rights(): Rights {
    return this.request.caller.rights;
  }

  get hasHistory(): boolean {
    return this.request.runtime.history !== undefined;
  }

  get pastRefusal(): Context['pastRefusal'] {
    return this.access.past?.refusal;
  }

  get lastEventId(): string | undefined {
    return this.request.headers.get('last-event-id') ?? undefined;
  }

  get writeRefusal(): GatewayError | undefined {
    return this.mutation?.refusal;
  }

  readViewer(): Viewer {
    const { name, ownName = name, rights, expiresAt } = this.request.caller;
    this.request.isPersonal = true;
    const appliances = this.request.allowedEstates.map(({ key }) => key);
    return { name: ownName, rights, appliances, expiresAt };
  }

  readHistory(): HistoryAccess {
    const { request } = this;
    const history = request.requireHistory();
    request.readsLog = true;
    return { history, at: request.at };
  }

  discardReads(): void {
    this.request.discardReads();
  }

  charge(cost: number): void {
    if (this.leeway) this.leeway.cost += cost;
    this.request.budget.charge(cost);
  }

  clientForWrite(write: Omit<AuditEntry, 'outcome'>): AsmClient {
    if (!this.mutation) throw new TypeError('Only a mutation may write.');
    return this.access.client.forWrite(this.mutation.watcherFor(write, this.appliance));
  }

  audit(entry: AuditEntry): void {
    audit(this.request, entry);
  }

  async logIn(credentials: Credentials): Promise<IssuedToken> {
    const { request } = this;
    const estate = estateForLogin(
      request.runtime.estates,
      request.namedAppliance ?? request.caller.appliance,
    );
    const account = ownAccount(credentials, estate.settings);
    await checkPassword(request, estate, account);
    return request.runtime.loginTokens.seal(account, estate.key);
  }

  logOut(): Promise<void> {
    return this.request.runtime.logouts.logOut(this.request.caller);
  }

  async *watch<Value>(
    topic: string,
    read: (loaders: Loaders) => MaybePromise<Value>,
  ): AsyncIterable<Value> {
    const { estate, client } = this.access;
    const { signal, evict } = this.request;
    try {
      yield* estate.polls.watch({ client, signal, evict }, topic, read);
    } catch (error) {
      throw withApplianceIfItsFault(this.estate?.key, error);
    }
  }
}
