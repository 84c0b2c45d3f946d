import type { RecordLimits, Records } from '../coordination.js';
import type { Link } from './link.js';
import { script } from './script.js';

const KEYS = ['records', 'records:endings', 'records:bytes'];

const PRELUDE = `
local values, endings, bytes, key = KEYS[1], KEYS[2], KEYS[3], ARGV[1]
local function remove(name)
  redis.call('incrby', bytes, 0 - redis.call('hstrlen', values, name))
  redis.call('hdel', values, name)
  redis.call('zrem', endings, name)
end
local function put(value, ttl)
  redis.call('incrby', bytes, #value - redis.call('hstrlen', values, key))
  redis.call('hset', values, key, value)
  redis.call('zadd', endings, 'NX', now + ttl, key)
  for _, name in ipairs(KEYS) do redis.call('pexpire', name, ttl) end
end
for _, name in ipairs(redis.call('zrangebyscore', endings, '-inf', now)) do remove(name) end
local stored = redis.call('hget', values, key)`;

const GET = `${PRELUDE}
return stored`;

const ADD = `${PRELUDE}
local value, ttl, maxCount, maxBytes = ARGV[2], ARGV[3], tonumber(ARGV[4]), tonumber(ARGV[5])
if stored then return 'exists' end
if redis.call('hlen', values) >= maxCount then return 'full' end
if (redis.call('get', bytes) or 0) + #value > maxBytes then return 'full' end
put(value, ttl)
return 'added'`;

// A record that a restart has lost is put back.
const REPLACE = `${PRELUDE}
local from, to, ttl = ARGV[2], ARGV[3], ARGV[4]
if stored and stored ~= from then return end
if to ~= '' then put(to, ttl) elseif stored then remove(key) end`;

export function redisRecords(link: Link, { ttlMs, maxCount, maxBytes }: RecordLimits): Records {
  const get = script<string | null>(link.redis, 'getRecord', KEYS, GET);
  const add = script<'added' | 'exists' | 'full'>(link.redis, 'addRecord', KEYS, ADD);
  const replace = script(link.redis, 'replaceRecord', KEYS, REPLACE);
  return {
    get: async (key) => (await link.ask(() => get(link.hidden(key)))) ?? undefined,
    add: (key, value) => link.ask(() => add(link.hidden(key), value, ttlMs, maxCount, maxBytes)),
    async replace(key, from, to = '') {
      await link.insist(() => replace(link.hidden(key), from, to, ttlMs));
    },
  };
}
