import { untilAborted } from '../base/abort.js';
import { hasCode } from '../base/errors.js';
import { Absence, type Question } from './absence.js';
import type { Channel, Sender } from './http/channel.js';
import { statusError } from './http/status-errors.js';
import type { HttpReply } from './http/transport.js';
import type { Account, Login } from './login.js';
import type { Logins } from './logins/logins.js';
import { BASE_PATH, queryString } from './paths.js';
import { secretsIn } from './secrets.js';
import { MEDIA_TYPES, type WireDocument, writeDocument } from './wire/document.js';
import type { Format } from './wire/value.js';

export interface Call extends Question {
  body?: WireDocument;
  accept?: Format;
  /** The reply may be a bare word, whatever its content type says. */
  mayBeText?: boolean;
  /** Gets the headers of a successful reply. */
  onHeaders?(headers: HttpReply['headers']): void;
  /** Gets each reply as it came, whatever its status. */
  onReply?(reply: HttpReply): void;
}

/** Follows a write, so that a failure can be told from one that came before anything was sent. */
export interface WriteProgress {
  mayHaveArrived: boolean;
}

function wordAsJson(reply: HttpReply): HttpReply {
  const [, word] = /^\s*([\w-]+)\s*$/.exec(reply.body.toString('latin1', 0, 1000)) ?? [];
  if (!word) return reply;
  const headers = { ...reply.headers, 'content-type': MEDIA_TYPES.json };
  return { ...reply, headers, body: Buffer.from(`"${word}"`) };
}

const FREE_REFUSALS = 3;
const MAX_HOLD_MS = 5 * 60_000;

/** One ASM user's login, and the calls made with it. */
export class Session {
  #login: Login | undefined;
  #pendingLogin: Promise<Login> | undefined;
  #refusal: { error: Error; count: number; until: number } | undefined;
  /** A request whose fields ask one after another is still one try of a password. */
  readonly #refusedRequests = new WeakMap<object, Error>();

  constructor(
    /** Differs with any part of a caller's account, the password included. */
    readonly id: string,
    public account: Account,
    private readonly channel: Channel,
    private readonly logins: Logins,
    private readonly format: Format,
  ) {}

  get isLoggedIn(): boolean {
    return this.#login !== undefined;
  }

  /** For the next login. The present one goes on for as long as ASM takes it. */
  usePassword(password: string): void {
    if (password === this.account.password) return;
    this.account = { ...this.account, password };
    this.#refusal = undefined;
  }

  /** The current login. A new or renewed one is shared by all who ask in the meantime. */
  async login(sender: Sender): Promise<Login> {
    const current = this.#login;
    if (current && Date.now() < (current.renewal?.dueAt ?? Infinity)) return current;
    if (this.#refusal && Date.now() < this.#refusal.until) throw this.#refusal.error;
    const refusal = this.#refusedRequests.get(sender.lane.request);
    if (refusal) throw refusal;
    // Others wait for this login too, so it has its own turn and outlives the request that began it.
    const shared = { ...sender, lane: { caller: this.id, request: this }, signal: undefined };
    this.#pendingLogin ??= this.#renewOrLogIn(shared).finally(() => {
      this.#pendingLogin = undefined;
    });
    try {
      return await untilAborted(this.#pendingLogin, sender.signal);
    } catch (error) {
      if (hasCode(error, 'ASM_AUTH_FAILED', 'UNAUTHENTICATED'))
        this.#refusedRequests.set(sender.lane.request, error);
      throw error;
    }
  }

  async #renewOrLogIn(sender: Sender): Promise<Login> {
    const { account } = this;
    try {
      this.#login = await this.#login?.renewal?.renew(sender).catch(() => undefined);
      this.#login ??= await this.logins.logIn(account, sender);
      this.#refusal = undefined;
      return this.#login;
    } catch (error) {
      if (!hasCode(error, 'ASM_AUTH_FAILED')) throw error;
      if (account !== this.account) return this.#renewOrLogIn(sender);
      this.#holdOff(error);
      throw error;
    }
  }

  /** Trying a refused password for every request and probe could lock the account. */
  #holdOff(error: Error): void {
    const count = (this.#refusal?.count ?? 0) + 1;
    const waitMs =
      count < FREE_REFUSALS ? 0 : Math.min(MAX_HOLD_MS, 1000 * 2 ** (count - FREE_REFUSALS));
    this.#refusal = { error, count, until: Date.now() + waitMs };
  }

  /** Resolves with a successful reply. Its empty body, or the 404 that it throws, is ASM's own. */
  async send(call: Call, sender: Sender, write?: WriteProgress): Promise<HttpReply> {
    const { product } = this.#login ?? (await this.login(sender));
    product.requireCall(call.method, call.path);
    const first = await this.#exchange(call, sender, write);
    if (write && first.status === 404) write.mayHaveArrived = false;
    const absence = new Absence(product, (question) => this.#exchange(question, sender));
    const reply = await absence.confirm(call, first);
    if (reply.status < 300) {
      call.onHeaders?.(reply.headers);
      return call.mayBeText ? wordAsJson(reply) : reply;
    }
    const secrets = [this.account.password, ...(this.#login?.secrets ?? [])];
    throw statusError(reply, [...secrets, ...secretsIn(call.body?.value)]);
  }

  /** A 401 leads to one new login and one more try. */
  async #exchange(call: Call, sender: Sender, write?: WriteProgress): Promise<HttpReply> {
    const path = BASE_PATH + call.path;
    const target = path + queryString(call.query ?? []);
    const body = call.body && writeDocument(call.body);
    const headers = {
      accept: MEDIA_TYPES[call.accept ?? this.format],
      ...(call.body ? { 'content-type': MEDIA_TYPES[call.body.format] } : {}),
    };
    for (let attempt = 1; ; attempt += 1) {
      let login = await this.login(sender);
      const sign = (now: number) => {
        login = this.#login ?? login;
        if (write) write.mayHaveArrived = true;
        const signed = login.headers(call.method, path, now);
        return { method: call.method, target, body, headers: { ...headers, ...signed } };
      };
      const reply = await this.channel.send(sign, sender, !write);
      call.onReply?.(reply);
      if (reply.status !== 401) return reply;
      if (write) write.mayHaveArrived = false;
      if (attempt > 1) return reply;
      if (this.#login === login) this.#login = undefined;
    }
  }
}
