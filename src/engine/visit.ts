import { AsmClient } from '../asm/client.js';
import type { Account } from '../asm/login.js';
import { sharedController } from '../base/abort.js';
import { GatewayError, toError } from '../base/errors.js';
import type { Maybe } from '../base/maybe.js';
import type { WholeLists } from '../loaders/lists/whole-lists.js';
import { Loaders } from '../loaders/loaders.js';
import type { AuditEntry, Context, IssuedToken } from '../schema/context.js';
import { overLimit } from '../settings/read.js';
import { checkPassword } from './access/admission.js';
import { type Caller, notAuthenticated } from './access/callers.js';
import { tokenExpired } from './access/login-tokens.js';
import type { Runtime } from './runtime.js';

const ENDED = new GatewayError('ASM_UNAVAILABLE', 'The request was cancelled.');

/** An error, so that a subscriber cannot take the end of its stream for the end of the job. */
export const shuttingDown = () =>
  new GatewayError('ASM_UNAVAILABLE', 'The gateway is shutting down. Subscribe again.');

/** One request: its caller, its budgets, and what it has read. It is the context of resolvers. */
export class Visit implements Context {
  feed: Context['feed'];
  operationName: string | undefined;
  givenVariables: readonly string[] = [];
  lastEventFailed = false;
  readonly errorCodes = new Set<string>();
  readonly #controller = sharedController();
  readonly #clients: AsmClient[] = [];
  readonly #cleanUps: (() => void)[] = [];
  #client: AsmClient | undefined;
  #loaders: Loaders | undefined;
  #deadline: NodeJS.Timeout | undefined;
  #cost = 0;
  #costError: Error | undefined;

  constructor(
    readonly runtime: Runtime,
    readonly id: string,
    /** A stranger until `admit` has checked it. */
    public caller: Caller,
  ) {}

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  get asmCalls(): number {
    return this.#clients.reduce((sum, client) => sum + client.calls, 0);
  }

  get writeRefusal(): string | undefined {
    return this.caller.writeRefusal;
  }

  get loaders(): Loaders {
    if (!this.caller.account) throw notAuthenticated();
    this.#client ??= this.#clientFor(this.caller.name, this.caller.account);
    this.#loaders ??= new Loaders(this.#client);
    return this.#loaders;
  }

  /** An export keeps its `lists`, so that a scan serves all its batches. */
  refresh(lists?: WholeLists): void {
    this.#loaders = this.#client && new Loaders(this.#client, lists);
  }

  /** Gives the next event or batch budgets of its own. */
  renewBudgets(): void {
    this.#cost = 0;
    this.#client?.renewBudget();
  }

  charge(values: number): void {
    this.#cost += values;
    if (this.#cost <= this.runtime.settings.maxCost) return;
    this.#costError ??= overLimit(
      this.runtime.settings,
      'maxCost',
      'The answer has too many values. Ask for smaller pages or fewer fields',
    );
    throw this.#costError;
  }

  audit(entry: AuditEntry): void {
    const { name: caller, address } = this.caller;
    this.runtime.auditLog.info({ requestId: this.id, caller, address, ...entry }, 'write');
  }

  async logIn({
    username,
    password,
    domain,
  }: Parameters<Context['logIn']>[0]): Promise<IssuedToken> {
    const account = this.runtime.callers.accountOf(username, password, domain);
    await checkPassword(this, account);
    return this.runtime.loginTokens.seal(account);
  }

  watch<Value>(topic: string, read: (loaders: Loaders) => Maybe<Value>): AsyncIterable<Value> {
    return this.runtime.polls.watch(this.loaders.client, topic, read, this.signal);
  }

  startDeadline(): void {
    const { settings } = this.runtime;
    this.stopDeadline();
    const expire = () =>
      this.#controller.abort(overLimit(settings, 'deadlineMs', 'The request took too long'));
    this.#deadline = setTimeout(expire, settings.deadlineMs);
  }

  stopDeadline(): void {
    clearTimeout(this.#deadline);
  }

  /** Takes one of the caller's places for streams, until the request or its login token ends. */
  openStream(kind: 'subscription' | 'export'): void {
    const { quotas, subscriptions } = this.runtime;
    const { name, account, expiresAt } = this.caller;
    this.signal.throwIfAborted();
    this.#cleanUps.push(quotas.openStream(name));
    if (kind === 'export' || !account) return;
    if (this.runtime.isDraining) throw shuttingDown();
    this.stopDeadline();
    this.#client = this.#clientFor(name, account, true);
    const stop = (reason: Error) => this.#controller.abort(reason);
    const expiry = expiresAt
      ? setTimeout(() => stop(tokenExpired()), expiresAt - Date.now())
      : undefined;
    subscriptions.add(stop);
    this.#cleanUps.push(() => {
      clearTimeout(expiry);
      subscriptions.delete(stop);
    });
  }

  /** Logs a fault of our own. Its message may quote data, so only its kind and place are kept. */
  reportBug(thrown: unknown): void {
    const { name, stack = '' } = toError(thrown);
    const frames = stack.split('\n').filter((line) => /^\s+at /.test(line));
    this.runtime.log.error(
      { requestId: this.id, error: name, stack: frames.map((line) => line.trim()) },
      'unexpected error',
    );
  }

  /** Cancels whatever is still being read. */
  end(): void {
    this.stopDeadline();
    this.#controller.abort(ENDED);
    for (const cleanUp of this.#cleanUps.splice(0)) cleanUp();
  }

  /** Counts a client's calls as this request's. */
  track(client: AsmClient): AsmClient {
    this.#clients.push(client);
    return client;
  }

  #clientFor(caller: string, account: Account, fresh = false): AsmClient {
    const { appliance, settings } = this.runtime;
    const options = { caller, signal: this.signal, maxCalls: settings.maxAsmCalls, fresh };
    return this.track(new AsmClient(appliance, appliance.sessions.of(account), options));
  }
}
