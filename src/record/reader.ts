import type { Appliance } from '../asm/appliance.js';
import { AsmClient, totalIn } from '../asm/client.js';
import { recycle } from '../asm/http/body-buffer.js';
import type { CallEvent, Sender } from '../asm/http/channel.js';
import type { HttpReply } from '../asm/http/transport.js';
import type { Reply } from '../asm/kept-replies.js';
import type { QueryParameters } from '../asm/paths.js';
import type { Call, Session } from '../asm/session.js';
import { listItems } from '../asm/wire/lists.js';
import { type Format, isRow } from '../asm/wire/value.js';
import { sleep } from '../base/abort.js';
import { GatewayError, hasCode, hasStatus, PassingError } from '../base/errors.js';
import { parseExactly } from './exact.js';
import type { Exchange, Recording } from './recording.js';
import { LISTS, stray } from './rows.js';

const FIRST_BACKOFF_MS = 250;
/** After so many calls in a row without an answer, the appliance is left alone. */
const MAX_SILENT_CALLS = 6;

/** The appliance is gone, or refuses the login, so that nothing more can be recorded. */
export class Interruption extends Error {}

/** A client that can only GET. It times each call, and keeps the replies that it cannot use. */
export class Reader extends AsmClient {
  /** The size of all replies so far. */
  bytes = 0;
  /** The format of the latest reply that was parsed. */
  format: Format = 'json';
  #silentCalls = 0;

  constructor(
    appliance: Appliance,
    session: Session,
    private readonly recording: Recording,
  ) {
    super(appliance, session, { caller: 'record' });
  }

  override async get(path: string, query: QueryParameters = []): Promise<Reply> {
    const exchange = await this.#send({ method: 'GET', path, query }, true);
    const { headers, body } = exchange.reply;
    try {
      const document = parseExactly(exchange.reply);
      if (LISTS.some((list) => list.path === path) && !listItems(document).every(isRow)) {
        await this.#keep(exchange);
        this.recording.lack(path, 'Entries that are not objects are only in replies.ndjson.');
        document.value = listItems(document).map((item) => (isRow(item) ? item : stray(item)));
      }
      this.format = document.format;
      const bytes = body.length;
      recycle(body);
      return { document, bytes, total: totalIn(headers) };
    } catch (error) {
      await this.#keep(exchange);
      throw error;
    }
  }

  /** Keeps the reply, whatever it is. */
  async keep(
    path: string,
    query: QueryParameters = [],
    accept?: Format,
    absent: readonly number[] = [404],
  ): Promise<void> {
    try {
      await this.#keep(await this.#send({ method: 'GET', path, query, ...(accept && { accept }) }));
    } catch (error) {
      if (!(error instanceof GatewayError)) throw error;
      // That there is no such thing is an answer, and it has been kept.
      if (!hasStatus(error, 406, ...absent)) this.recording.lack(path, error);
    }
  }

  async #keep(exchange: Exchange): Promise<void> {
    const { secrets } = await this.login();
    this.recording.addReply(exchange, [this.session.account.password, ...secrets]);
  }

  async #send(call: Call, mayRetry = false): Promise<Exchange> {
    const accept = call.accept ?? this.appliance.options.format;
    for (let attempt = 0; ; attempt += 1) {
      let [ms, last] = [0, undefined as Exchange | undefined];
      const onCall = (event: CallEvent) => {
        ms = Math.round(event.ms);
        this.#silentCalls = event.status === null ? this.#silentCalls + 1 : 0;
        if (event.status === null) this.recording.addTiming(call.path, null, ms, 0);
      };
      const onReply = (reply: HttpReply) => {
        last = { call, accept, reply, ms };
        this.bytes += reply.body.length;
        this.recording.addTiming(call.path, reply.status, ms, reply.body.length);
      };
      try {
        const reply = await this.session.send({ ...call, onReply }, this.#sender(onCall));
        return { call, accept, reply, ms };
      } catch (error) {
        if (!(error instanceof GatewayError)) throw error;
        const isLockedOut = hasCode(error, 'ASM_AUTH_FAILED') && !this.session.isLoggedIn;
        if (isLockedOut || this.#silentCalls >= MAX_SILENT_CALLS)
          throw new Interruption(error.message);
        if (mayRetry && error instanceof PassingError && attempt < this.appliance.options.retries) {
          await sleep(FIRST_BACKOFF_MS * 2 ** attempt, undefined);
          continue;
        }
        if (last) await this.#keep(last);
        throw error;
      }
    }
  }

  #sender(onCall: Sender['onCall']): Sender {
    return {
      lane: { caller: this.caller, request: this },
      pause: this.appliance.pauseOf(this.session),
      signal: undefined,
      onSent() {},
      onCall,
    };
  }
}
