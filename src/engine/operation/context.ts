import type { AsmClient } from '../../asm/client.js';
import type { Maybe } from '../../base/maybe.js';
import type { Loaders } from '../../loaders/loaders.js';
import type { AuditEntry, Context, Credentials, IssuedToken } from '../../schema/context.js';
import { checkPassword } from '../access/admission.js';
import type { Visit } from '../request/state.js';
import { audit } from '../telemetry/audit.js';
import type { MutationRun } from './mutation-run.js';

/** What the resolvers of one operation see of its request. */
export class OperationContext implements Context {
  feed: Context['feed'];
  lastEventFailed = false;

  constructor(
    private readonly visit: Visit,
    readonly givenVariables: readonly string[] = [],
    private readonly mutation?: MutationRun,
  ) {}

  get loaders(): Loaders {
    return this.visit.loaders;
  }

  get writeRefusal(): string | undefined {
    return this.visit.caller.writeRefusal;
  }

  refresh(): void {
    this.visit.refresh();
  }

  charge(values: number): void {
    this.visit.budget.charge(values);
  }

  clientForWrite(write: Omit<AuditEntry, 'outcome'>): AsmClient {
    if (!this.mutation) throw new TypeError('Only a mutation may write.');
    return this.visit.client.forWrite(this.mutation.watcherFor(write));
  }

  audit(entry: AuditEntry): void {
    audit(this.visit, entry);
  }

  async logIn({ username, password, domain }: Credentials): Promise<IssuedToken> {
    const { callers, loginTokens } = this.visit.runtime;
    const account = callers.accountOf(username, password, domain);
    await checkPassword(this.visit, account);
    return loginTokens.seal(account);
  }

  logOut(): Promise<void> {
    return this.visit.runtime.logouts.logOut(this.visit.caller);
  }

  watch<Value>(topic: string, read: (loaders: Loaders) => Maybe<Value>): AsyncIterable<Value> {
    const { runtime, client, signal } = this.visit;
    return runtime.polls.watch(client, topic, read, signal);
  }
}
