import type { AsmClient } from '../../asm/client.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import type { Pace } from '../../base/pace.js';
import type { Loaders } from '../../loaders/loaders.js';
import type {
  AuditEntry,
  Context,
  Credentials,
  HistoryAccess,
  IssuedToken,
  Viewer,
} from '../../schema/context.js';
import type { Rights } from '../../schema/rights.js';
import { checkPassword } from '../access/admission.js';
import type { RequestState } from '../request/state.js';
import { audit } from '../telemetry/audit.js';
import type { MutationRun } from './mutation-run.js';

/** What the resolvers of one operation see of its request. */
export class OperationContext implements Context {
  feed: Context['feed'];
  lastEventFailed = false;
  eventCursor: string | undefined;

  constructor(
    private readonly request: RequestState,
    readonly givenVariables: readonly string[] = [],
    private readonly mutation?: MutationRun,
  ) {}

  get loaders(): Loaders {
    return this.request.loaders;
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

  get lastEventId(): string | undefined {
    return this.request.headers.get('last-event-id') ?? undefined;
  }

  get writeRefusal(): string | undefined {
    return this.mutation?.refusal;
  }

  readViewer(): Viewer {
    const { name, ownName = name, rights, expiresAt } = this.request.caller;
    this.request.isPersonal = true;
    return { name: ownName, rights, expiresAt };
  }

  readHistory(): HistoryAccess {
    const { request } = this;
    const history = request.requireHistory();
    request.readsLog = true;
    return { history, appliance: request.runtime.estate.key, at: request.past?.at };
  }

  discardReads(): void {
    this.request.discardReads();
  }

  charge(cost: number): void {
    this.request.budget.charge(cost);
  }

  clientForWrite(write: Omit<AuditEntry, 'outcome'>): AsmClient {
    if (!this.mutation) throw new TypeError('Only a mutation may write.');
    return this.request.client.forWrite(this.mutation.watcherFor(write));
  }

  audit(entry: AuditEntry): void {
    audit(this.request, entry);
  }

  async logIn({ username, password, domain }: Credentials): Promise<IssuedToken> {
    const { callers, loginTokens } = this.request.runtime;
    const account = callers.accountOf(username, password, domain);
    await checkPassword(this.request, account);
    return loginTokens.seal(account);
  }

  logOut(): Promise<void> {
    return this.request.runtime.logouts.logOut(this.request.caller);
  }

  watch<Value>(
    topic: string,
    read: (loaders: Loaders) => MaybePromise<Value>,
  ): AsyncIterable<Value> {
    return this.request.runtime.estate.polls.watch(this.request, topic, read);
  }
}
