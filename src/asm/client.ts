import { sleep } from '../base/abort.js';
import { GatewayError, hasStatus, limitExceeded, PassingError, toError } from '../base/errors.js';
import type { Lock } from '../coordination/coordination.js';
import { type Aim, rowsAimedAt } from './aim.js';
import type { Appliance } from './appliance.js';
import { Freshness } from './freshness.js';
import type { Sender } from './http/channel.js';
import type { Pause } from './http/pause.js';
import { connectFailures } from './http/tls.js';
import type { HttpReply } from './http/transport.js';
import type { Reply } from './kept-replies.js';
import type { Login } from './login.js';
import { type QueryParameters, queryString } from './paths.js';
import type { Replay } from './replay.js';
import type { Call, Session } from './session.js';
import { encodeTouched, type Touched } from './touch.js';
import type { Keeping, WireDocument } from './wire/document.js';
import { refuseMasked } from './wire/stored.js';

export interface WriteWatcher {
  /** By rejecting, it keeps the write from being sent. */
  beforeWrite(): Promise<void>;
  /** Told afterwards, if the write may have reached ASM, and whether the answer was "not now". */
  onSent(wasTurnedAway: boolean): void;
  /**
   * Called as a write is sent. The function that it returns is called with the rows that the write
   * changed or may have changed, before they are read again.
   */
  onAim?(aims: readonly Aim[]): ((rows: Required<Aim>[]) => Promise<void>) | undefined;
}

export interface ClientOptions {
  /** Whose slots in the queue these calls take. */
  caller: string;
  isBackground?: boolean;
  signal?: AbortSignal | undefined;
  maxCalls?: number;
  /** Pass the cache by, as a poll must. */
  fresh?: boolean;
  /** How old kept data may be, unless `fresh` is set. */
  freshness?: Freshness;
  onCall?: Sender['onCall'];
  watcher?: WriteWatcher;
  /** For a query that may be run again. */
  replay?: Replay;
  /** If set, every call fails with this error, even one that the cache could answer. */
  refusal?: (() => Error) | undefined;
}

const FIRST_BACKOFF_MS = 100;
/** These say that a write was not taken up, and nothing about the write itself. */
const NOT_NOW = [408, 423, 425, 429, 503];

/** The length of the whole list, if the reply says it. */
export function totalIn(headers: HttpReply['headers']): number | null {
  const total = String(headers['x-dell-collection-total-count']);
  return /^\d+$/.test(total) ? Number(total) : null;
}

/** The calls of one request, as one ASM user. */
export class AsmClient {
  readonly freshness: Freshness;
  /** Whether anything that it gave came from elsewhere than the mirror. */
  hasReadLive = false;
  #counts = { sent: 0, asked: 0 };
  readonly #begunAt = performance.now();
  readonly #keys = new Set<string>();
  readonly #sender: Sender;
  readonly #pause: Pause;
  readonly #locks = new Set<Lock>();

  constructor(
    readonly appliance: Appliance,
    readonly session: Session,
    private readonly options: ClientOptions,
  ) {
    this.freshness = options.fresh ? new Freshness(0) : (options.freshness ?? new Freshness());
    this.#pause = appliance.pauseOf(session);
    this.#sender = {
      pause: this.#pause,
      onCall: options.onCall,
      lane: { caller: options.caller, request: this, isBackground: options.isBackground === true },
      signal: options.signal,
      onSent: () => {
        this.#counts.sent += 1;
      },
    };
  }

  /** HTTP calls that this client caused, logins and repeats included. A call it joined is free. */
  get calls(): number {
    return this.#counts.sent;
  }

  set calls(count: number) {
    this.#counts.sent = count;
  }

  get caller(): string {
    return this.options.caller;
  }

  get signal(): AbortSignal | undefined {
    return this.options.signal;
  }

  /** Takes its calls out of the background. */
  promote(): void {
    this.appliance.channel.queue.promote(this.#sender.lane);
  }

  login(): Promise<Login> {
    if (this.options.refusal) return Promise.reject(this.options.refusal());
    this.hasReadLive = true;
    return this.session.login(this.#sender).catch((error) => {
      throw this.#pause.explain(error);
    });
  }

  /** A GET whose reply may be shared with other requests, and so must not be changed. */
  async get(
    path: string,
    query: QueryParameters = [],
    keeping: Exclude<Keeping, 'all'> = 'data',
  ): Promise<Reply> {
    const key = `${this.session.id} ${path}${queryString(query)} ${keeping}`;
    this.#charge({ method: 'GET', path });
    const { replay, fresh } = this.options;
    const read = () => this.#getShared(key, { method: 'GET', path, query }, keeping);
    return replay && !fresh ? replay.through(key, async () => read()) : read();
  }

  #getShared(key: string, call: Call, keeping: Keeping): Reply | Promise<Reply> {
    const { reads } = this.appliance;
    const cached = reads.cached(key, this.freshness);
    if (cached) return cached;
    // A request that asks again wants to see whether the answer has changed.
    const isFirst = !this.options.fresh && this.#keys.size < this.#keys.add(key).size;
    const recent = isFirst ? reads.recent(key, this.#begunAt) : undefined;
    if (recent) return recent;
    return reads.join(key, this.#sender, (sender) =>
      this.#read(call, { ...this.#sender, ...sender }, keeping),
    );
  }

  /** A call that changes nothing and is never shared. Its reply is whole, secrets and all. */
  async readExactly(call: Call): Promise<WireDocument> {
    this.#charge(call);
    return (await this.#read(call, this.#sender, 'all')).document;
  }

  /** Sends a write at most once. `hint` says what to check if its outcome cannot be known. */
  async write(
    call: Call,
    hint: string,
    touched: Touched = 'all',
    aims: readonly Aim[] = [],
  ): Promise<WireDocument> {
    refuseMasked(call.body?.value);
    this.#charge(call);
    const { watcher } = this.options;
    const progress = { mayHaveArrived: false };
    let status = 0;
    let written: Required<Aim>[] = [];
    let noteWritten: ((rows: Required<Aim>[]) => Promise<void>) | undefined;
    const confirmWrite = () => Promise.all([...this.#locks].map((lock) => lock.confirm()));
    const tellReplicas = await this.appliance.coordination.invalidations.beginWrite();
    try {
      await watcher?.beforeWrite();
      noteWritten = watcher?.onAim?.(aims);
      const reply = await this.session.send(call, { ...this.#sender, confirmWrite }, progress);
      const { document } = await this.#parse(reply, 'data');
      written = rowsAimedAt(aims, document);
      return document;
    } catch (thrown) {
      const error = toError(this.#pause.explain(thrown));
      status = (error instanceof GatewayError && error.details.asm?.status) || 0;
      if (connectFailures.has(error)) progress.mayHaveArrived = false;
      // A redirect may follow a success, and a 502 or 504 comes from a proxy that lost sight of it.
      const isSettled = status >= 400 && !hasStatus(error, 502, 504);
      if (!progress.mayHaveArrived || isSettled) throw error;
      written = rowsAimedAt(aims, undefined);
      const cause = error instanceof GatewayError ? ` ${error.message}` : '';
      const message = `The write may or may not have happened, and was not repeated.${cause} ${hint}`;
      throw new GatewayError('ASM_OUTCOME_UNKNOWN', message, { hint });
    } finally {
      const wasRefused = (status >= 400 && status < 500) || status === 503;
      const mayHaveChanged = progress.mayHaveArrived && !wasRefused;
      if (progress.mayHaveArrived) watcher?.onSent(NOT_NOW.includes(status));
      if (noteWritten) await noteWritten(written);
      await Promise.all([
        mayHaveChanged && this.appliance.invalidateBeforeAnswer(touched, this.signal),
        tellReplicas(mayHaveChanged ? encodeTouched(touched) : undefined),
      ]);
    }
  }

  /** Runs the edits of one object in turn, so that each reads what the one before it wrote. */
  async exclusively<T>(object: string, edit: () => Promise<T>): Promise<T> {
    const lock = await this.appliance.coordination.locks.take(object, this.options.signal);
    this.#locks.add(lock);
    try {
      return await edit();
    } finally {
      this.#locks.delete(lock);
      await lock.release();
    }
  }

  /** A client for the same ASM user and with the same budget, which outlives this one's request. */
  detached(caller: string, signal: AbortSignal): AsmClient {
    return new AsmClient(this.appliance, this.session, {
      ...this.options,
      caller,
      signal,
      fresh: true,
      onCall: undefined,
    });
  }

  /** A client for a write and the reads before it, whose calls count as this one's. */
  forWrite(watcher: WriteWatcher): AsmClient {
    const client = new AsmClient(this.appliance, this.session, {
      ...this.options,
      fresh: true,
      watcher,
    });
    client.#counts = this.#counts;
    return client;
  }

  /** Starts the count towards `maxCalls` again, for the next batch of a long job. */
  renewBudget(): void {
    this.#counts.asked = 0;
  }

  #charge({ method, path }: Pick<Call, 'method' | 'path'>): void {
    const { signal, maxCalls = Number.POSITIVE_INFINITY } = this.options;
    signal?.throwIfAborted();
    if (this.options.refusal) {
      // What the product lacks is unsupported at any time.
      this.appliance.capabilities.product.requireCall(method, path);
      throw this.options.refusal();
    }
    this.hasReadLive = true;
    this.#counts.asked += 1;
    if (this.#counts.asked > maxCalls) {
      throw limitExceeded(
        'GATEWAY_MAX_ASM_CALLS',
        maxCalls,
        'The request needs too many ASM calls',
      );
    }
  }

  async #read(call: Call, sender: Sender, keeping: Keeping): Promise<Reply> {
    for (let attempt = 0; ; attempt += 1) {
      try {
        return await this.#parse(await this.session.send(call, sender), keeping);
      } catch (error) {
        const mayRetry = attempt < this.appliance.options.retries && !this.#pause.isLong;
        if (!(error instanceof PassingError && mayRetry)) throw this.#pause.explain(error);
        await sleep(FIRST_BACKOFF_MS * 2 ** attempt * (0.5 + Math.random()), sender.signal);
      }
    }
  }

  async #parse({ body, headers }: HttpReply, keeping: Keeping): Promise<Reply> {
    const bytes = body.length;
    const { parser } = this.appliance.channel;
    const document = await parser.parse(body, headers['content-type'] ?? '', keeping);
    return { document, bytes, total: totalIn(headers) };
  }
}
