import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import type { InvalidationListener, Invalidations, Logout } from '../coordination.js';
import type { Link } from './link.js';
import { script } from './script.js';

// `written` changes with each write. `writing` has the writes under way, each with the time at which
// its replica was last heard. One whose replica has gone quiet may end at any moment, untold.
const KEYS = ['written', 'writing', 'logouts'];
const QUIET_MS = 2000;
const LONGEST_TOKEN_MS = 7 * 86_400_000;

const READ = `
local quiet, longestWrite, lastLogout = ARGV[1], ARGV[2], ARGV[3]
if redis.call('zremrangebyscore', KEYS[2], '-inf', now - quiet - longestWrite) > 0 then
  redis.call('set', KEYS[1], now)
end
return {
  redis.call('get', KEYS[1]) or '',
  redis.call('zcount', KEYS[2], '-inf', now - quiet),
  redis.call('xrange', KEYS[3], '(' .. lastLogout, '+'),
}`;

const MARK = `
for _, write in ipairs(ARGV) do redis.call('zadd', KEYS[2], now, write) end`;

const FINISH = `
redis.call('zrem', KEYS[2], ARGV[1])
if ARGV[2] == 'sent' then return redis.call('getset', KEYS[1], ARGV[1]) or '' end`;

const LOG_OUT = `
redis.call('xadd', KEYS[3], 'MINID', now - ARGV[3], '*', ARGV[1], ARGV[2])
redis.call('pexpire', KEYS[3], ARGV[3])`;

type Reading = [written: string, quietWrites: number, logouts: [string, [string, string]][]];

/** Each request asks Redis what has changed, since a broadcast could arrive after the request. */
export class RedisInvalidations implements Invalidations {
  #listener: InvalidationListener | undefined;
  #written = '';
  #lastLogout = '0';
  readonly #writing = new Set<string>();
  readonly #scripts;

  constructor(
    private readonly link: Link,
    private readonly longestWriteMs: number,
  ) {
    const { redis } = link;
    this.#scripts = {
      read: script<Reading>(redis, 'readNews', KEYS, READ),
      mark: script(redis, 'markWrites', KEYS, MARK),
      finish: script<string | null>(redis, 'finishWrite', KEYS, FINISH),
      logOut: script(redis, 'logOut', KEYS, LOG_OUT),
    };
    link.onBeat(async () => {
      if (this.#writing.size > 0) await this.#scripts.mark(...this.#writing);
      await this.#read();
    });
  }

  listen(listener: InvalidationListener): void {
    this.#listener = listener;
  }

  async catchUp(): Promise<boolean> {
    const isSure =
      (await this.link.ask(() => this.#read()).catch(() => false)) && this.link.isSettled;
    if (!isSure) this.#listener?.onWrite();
    return isSure;
  }

  async beginWrite(): Promise<(wasSent: boolean) => Promise<void>> {
    const { link } = this;
    const write = randomUUID();
    const finish = (wasSent: boolean) => {
      this.#writing.delete(write);
      return link.insist(async () => {
        const before = await this.#scripts.finish(write, wasSent ? 'sent' : '');
        // This replica knows of its own write already.
        if (before === this.#written) this.#written = write;
      });
    };
    await link
      .ask(() => {
        this.#writing.add(write);
        return this.#scripts.mark(write);
      })
      .catch((error) => {
        if (this.#writing.has(write)) void finish(false);
        throw error;
      });
    return async (wasSent) => {
      // If the others cannot be told, the answer waits until they have noticed the silence.
      if (!(await finish(wasSent)) && wasSent) await delay(QUIET_MS);
    };
  }

  async tellLogout({ tokenId, expiresAt }: Logout): Promise<void> {
    await this.link.ask(() => this.#scripts.logOut(tokenId, expiresAt, LONGEST_TOKEN_MS));
  }

  async #read(): Promise<boolean> {
    const [written, quietWrites, logouts] = await this.#scripts.read(
      QUIET_MS,
      this.longestWriteMs,
      this.#lastLogout,
    );
    // A Redis that is just back may have lost the last change.
    if (written !== this.#written || !this.link.isSettled) this.#listener?.onWrite();
    this.#written = written;
    for (const [place, [tokenId, expiresAt]] of logouts) {
      this.#lastLogout = place;
      this.#listener?.onLogout({ tokenId, expiresAt: Number(expiresAt) });
    }
    return quietWrites === 0;
  }
}
