import type { Redis } from 'ioredis';

const NOW = `
local time = redis.call('time')
local now = time[1] * 1000 + math.floor(time[2] / 1000)`;

type Arguments = (string | number)[];

/** Makes a Lua script callable. It has `now`, in milliseconds by Redis's clock, which all replicas share. */
export function script<Result>(redis: Redis, name: string, keys: string[], lua: string) {
  redis.defineCommand(name, { numberOfKeys: keys.length, lua: NOW + lua });
  const commands = redis as unknown as Record<string, (...args: Arguments) => Promise<Result>>;
  return (...args: Arguments) => commands[name]?.(...keys, ...args) as Promise<Result>;
}
