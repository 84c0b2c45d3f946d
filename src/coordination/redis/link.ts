import { createHmac } from 'node:crypto';
import { isIP } from 'node:net';
import { Redis, type RedisOptions } from 'ioredis';
import { sleep } from '../../base/abort.js';
import { closedDown, type GatewayError, toError, unavailable } from '../../base/errors.js';

export interface LinkOptions {
  url: string;
  /** Sets one gateway's keys apart from another's. */
  appliance: string;
  /** Keeps the names that Redis is given from being guessed. */
  secret: string | undefined;
  onDown(reason: string): void;
  onUp(): void;
}

type Command<Value = unknown> = (redis: Redis) => Promise<Value>;

const TIMEOUT_MS = 1500;
const RECONNECT_MS = 100;
const BEAT_MS = 500;
/** After an outage, time for every replica to connect and say what it holds. */
const SETTLE_MS = 2 * BEAT_MS;

const UNREACHABLE = 'The gateway cannot reach its Redis (GATEWAY_REDIS_URL)';
const NO_DATABASE = 'Redis has no database of the number in GATEWAY_REDIS_URL';

const refusesDatabase = (error: Error) =>
  (error as { command?: { name: string } }).command?.name === 'select' &&
  error.message.startsWith('ERR');

/** Node sends no server name unless it is given one, and an address may not be one. */
function tlsFor(url: string): Pick<RedisOptions, 'tls'> {
  const { protocol, hostname } = new URL(url);
  const isName = !hostname.startsWith('[') && !isIP(hostname);
  return protocol === 'rediss:' && isName
    ? { tls: { servername: hostname.replace(/\.$/, '') } }
    : {};
}

/** The connection to Redis. It knows whether Redis is up, and fails at once while it is not. */
export class Link {
  readonly redis: Redis;
  #state: 'starting' | 'up' | 'down' | 'closed' = 'starting';
  #settledAt = 0;
  #isBeating = false;
  #lacksDatabase = false;
  #onStarted = () => {};
  readonly #started = new Promise<void>((resolve) => {
    this.#onStarted = resolve;
  });
  #timer: NodeJS.Timeout | undefined;
  readonly #duties: Command[] = [];
  readonly #owed = new Set<Command>();

  constructor(private readonly options: LinkOptions) {
    this.redis = new Redis(options.url, {
      keyPrefix: `asm-gateway:${options.appliance}:`,
      ...tlsFor(options.url),
      lazyConnect: true,
      // A command that ran late, or twice, could take a lock that no one waits for any more.
      enableOfflineQueue: false,
      autoResendUnfulfilledCommands: false,
      maxRetriesPerRequest: 0,
      connectTimeout: TIMEOUT_MS,
      commandTimeout: TIMEOUT_MS,
      socketTimeout: TIMEOUT_MS,
      retryStrategy: () => RECONNECT_MS,
      // A primary that has been replaced.
      reconnectOnError: ({ message }) => message.startsWith('READONLY'),
    });
    this.redis.on('ready', () => void this.#beat());
    this.redis.on('error', (error) => this.#fail(error));
    this.redis.on('close', () => this.#fail('the connection was closed'));
  }

  /** False from the start of an outage until a moment after its end. */
  get isSettled(): boolean {
    return this.#state !== 'down' && performance.now() >= this.#settledAt;
  }

  /** For a name that may hold a user's name, or what was typed in its place. */
  hidden(name: string): string {
    return createHmac('sha256', this.options.secret ?? '')
      .update(name)
      .digest('base64url');
  }

  async ask<Value>(command: Command<Value>): Promise<Value> {
    if (this.#state === 'starting') await this.#started;
    if (this.#state !== 'up') throw this.#refusal();
    return command(this.redis).catch((error) => {
      this.#fail(error);
      throw this.#refusal();
    });
  }

  /** Runs a command now or, if it cannot, when Redis is back. Tells whether it ran now. */
  async insist(command: Command): Promise<boolean> {
    try {
      await this.ask(command);
      return true;
    } catch {
      this.#owed.add(command);
      return false;
    }
  }

  /** Runs twice a second, and before Redis counts as back. */
  onBeat(duty: Command): void {
    this.#duties.push(duty);
  }

  settle(signal: AbortSignal | undefined): Promise<void> | undefined {
    const left = this.#settledAt - performance.now();
    return this.#state === 'up' && left > 0 ? sleep(left, signal) : undefined;
  }

  open(): void {
    this.#timer = setInterval(() => void this.#beat(), BEAT_MS).unref();
    // A failure is also an event, and is tried again.
    this.redis.connect().catch(() => undefined);
  }

  async close(): Promise<void> {
    const wasUp = this.#state === 'up';
    this.#state = 'closed';
    this.#onStarted();
    clearInterval(this.#timer);
    if (wasUp) await this.redis.quit().catch(() => undefined);
    this.redis.disconnect();
  }

  async #beat(): Promise<void> {
    const { redis } = this;
    if (this.#isBeating || redis.status !== 'ready') return;
    this.#isBeating = true;
    try {
      if (this.#state !== 'up') await this.#probe();
      for (const command of this.#owed) {
        await command(redis);
        this.#owed.delete(command);
      }
      await Promise.all(this.#duties.map((duty) => duty(redis)));
      this.#recover();
    } catch (error) {
      this.#fail(error);
    } finally {
      this.#isBeating = false;
    }
  }

  async #probe(): Promise<void> {
    const { db = 0 } = this.redis.options;
    // ioredis carries on in database 0 when the one that it asked for is refused.
    if (db !== 0) await this.redis.select(db);
    this.#lacksDatabase = false;
    // A write, since a Redis that is full or read-only still answers a ping.
    await this.redis.set('probe', '', 'PX', BEAT_MS);
  }

  #refusal(): GatewayError {
    if (this.#state === 'closed') return closedDown();
    const problem = this.#lacksDatabase
      ? `${NO_DATABASE}, and the gateway makes no write without it`
      : `${UNREACHABLE}, and makes no write until it can`;
    return unavailable('REDIS', `${problem}. This one was not sent.`, { retryAfterSeconds: 1 });
  }

  #recover(): void {
    if (this.#state === 'up' || this.#state === 'closed') return;
    if (this.#state === 'down') this.#settledAt = performance.now() + SETTLE_MS;
    this.#state = 'up';
    this.#onStarted();
    this.options.onUp();
  }

  #fail(thrown: unknown): void {
    const error = toError(thrown);
    // Waiting does not mend this, so it is told even in the middle of an outage.
    const isNews = refusesDatabase(error) && !this.#lacksDatabase;
    if (this.#state === 'closed' || (this.#state === 'down' && !isNews)) return;
    this.#lacksDatabase = isNews;
    this.#state = 'down';
    this.#onStarted();
    this.options.onDown(isNews ? `${NO_DATABASE} (${error.message})` : error.message);
  }
}
