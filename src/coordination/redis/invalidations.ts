import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import type { EndWrite, InvalidationListener, Invalidations, Logout } from '../coordination.js';
import type { Link } from './link.js';
import { script } from './script.js';

// `written` is a token that changes with each write. `touched` has the latest writes, each with the
// token before and after it. Earlier versions change the token alone, which leaves a gap there.
// `writing` has the writes under way, each with the time at which its replica was last heard. One
// whose replica has gone quiet may end at any moment, untold.
const KEYS = ['written', 'writing', 'logouts', 'touched'];
const QUIET_MS = 2000;
const LONGEST_TOKEN_MS = 7 * 86_400_000;
const KEPT_WRITES = 1000;
const KEPT_WRITES_MS = 60_000;

// A missing token is replaced, or a Redis that lost its data would look like one that never had any.
const READ = `
local quiet, longestWrite, lastLogout, lastWrite = ARGV[1], ARGV[2], ARGV[3], ARGV[4]
local died = redis.call('zremrangebyscore', KEYS[2], '-inf', now - quiet - longestWrite)
if died > 0 or redis.call('exists', KEYS[1]) == 0 then
  redis.call('set', KEYS[1], time[1] .. '.' .. time[2])
end
return {
  redis.call('get', KEYS[1]),
  redis.call('zcount', KEYS[2], '-inf', now - quiet),
  redis.call('xrange', KEYS[3], '(' .. lastLogout, '+'),
  redis.call('xrange', KEYS[4], '(' .. lastWrite, '+'),
}`;

const MARK = `
for _, write in ipairs(ARGV) do redis.call('zadd', KEYS[2], now, write) end`;

const FINISH = `
local write, token, touched = ARGV[1], ARGV[2], ARGV[3]
redis.call('zrem', KEYS[2], write)
if not touched then return end
local before = redis.call('getset', KEYS[1], token) or ''
redis.call('xadd', KEYS[4], 'MAXLEN', ${KEPT_WRITES}, '*', 'before', before, 'after', token, 'touched', touched)
redis.call('pexpire', KEYS[4], ${KEPT_WRITES_MS})`;

const LOG_OUT = `
redis.call('xadd', KEYS[3], 'MINID', now - ARGV[3], '*', ARGV[1], ARGV[2])
redis.call('pexpire', KEYS[3], ARGV[3])`;

type Entries<Fields> = [place: string, fields: Fields][];
type Writes = Entries<['before', string, 'after', string, 'touched', string]>;
type Reading = [written: string, quietWrites: number, logouts: Entries<[string, string]>, Writes];

/** Each request asks Redis what has changed, since a broadcast could arrive after the request. */
export class RedisInvalidations implements Invalidations {
  readonly #listeners: InvalidationListener[] = [];
  /** The token up to which the listener knows of every write. None at first, and after a doubt. */
  #written: string | undefined;
  #lastWrite = '0';
  #lastLogout = '0';
  /** Begins each token that this replica makes. */
  readonly #replica = randomUUID();
  #tokensMade = 0;
  readonly #writing = new Set<string>();
  readonly #scripts;

  constructor(
    private readonly link: Link,
    private readonly longestWriteMs: number,
    prefix: string,
  ) {
    const { redis } = link;
    const keys = KEYS.map((key) => prefix + key);
    this.#scripts = {
      read: script<Reading>(redis, 'readNews', keys, READ),
      mark: script(redis, 'markWrites', keys, MARK),
      finish: script(redis, 'finishWrite', keys, FINISH),
      logOut: script(redis, 'logOut', keys, LOG_OUT),
    };
    link.onBeat(async () => {
      if (this.#writing.size > 0) await this.#scripts.mark(...this.#writing);
      await this.#read();
    });
  }

  listen(listener: InvalidationListener): void {
    this.#listeners.push(listener);
  }

  async catchUp(): Promise<boolean> {
    const isSure = await this.link
      .ask(() => this.#read())
      .catch(() => {
        this.#written = undefined;
        return false;
      });
    if (!isSure) for (const listener of this.#listeners) listener.onDoubt?.();
    return isSure;
  }

  async beginWrite(): Promise<EndWrite> {
    const { link } = this;
    const write = randomUUID();
    const finish = (touched?: string) => {
      this.#writing.delete(write);
      return link.insist(() => this.#finish(write, touched));
    };
    await link
      .ask(() => {
        this.#writing.add(write);
        return this.#scripts.mark(write);
      })
      .catch((error) => {
        if (this.#writing.has(write)) void finish();
        throw error;
      });
    return async (touched) => {
      // If the others cannot be told, the answer waits until they have noticed the silence.
      if (!(await finish(touched)) && touched !== undefined) await delay(QUIET_MS);
    };
  }

  async announce(touched: string): Promise<void> {
    const { link } = this;
    await link.ask(() => this.#finish('', touched)).catch(() => link.insist(this.#announceAll));
  }

  async tellLogout({ tokenId, expiresAt }: Logout): Promise<void> {
    await this.link.ask(() => this.#scripts.logOut(tokenId, expiresAt, LONGEST_TOKEN_MS));
  }

  /** One function, so that the link owes it once, however many announcements an outage holds up. */
  readonly #announceAll = () => this.#finish('', '');

  /** Each try has a new token: one that came round again would hide the writes in between. */
  #finish(write: string, touched: string | undefined): Promise<unknown> {
    if (touched === undefined) return this.#scripts.finish(write);
    this.#tokensMade += 1;
    return this.#scripts.finish(write, `${this.#replica}:${this.#tokensMade}`, touched);
  }

  /** Tells whether the listener now knows of every write. */
  async #read(): Promise<boolean> {
    const [written, quietWrites, logouts, writes] = await this.#scripts.read(
      QUIET_MS,
      this.longestWriteMs,
      this.#lastLogout,
      this.#lastWrite,
    );
    for (const [place, [tokenId, expiresAt]] of logouts) {
      this.#lastLogout = place;
      for (const listener of this.#listeners)
        listener.onLogout?.({ tokenId, expiresAt: Number(expiresAt) });
    }
    this.#lastWrite = writes.at(-1)?.[0] ?? this.#lastWrite;
    // A Redis that is just back may have lost the last change.
    const isSure = quietWrites === 0 && this.link.isSettled;
    if (isSure)
      for (const touched of this.#news(writes, written))
        for (const listener of this.#listeners) listener.onWrite?.(touched);
    this.#written = isSure ? written : undefined;
    return isSure;
  }

  /** What others touched between the known token and `written`. A gap means anything at all. */
  #news(writes: Writes, written: string): Iterable<string | undefined> {
    const news = new Set<string>();
    let token = this.#written;
    for (const [, [, before, , after, , touched]] of writes) {
      // Readings overlap, so some of these are known already.
      if (before !== token) continue;
      token = after;
      if (!after.startsWith(this.#replica)) news.add(touched);
    }
    return token === written ? news : [undefined];
  }
}
