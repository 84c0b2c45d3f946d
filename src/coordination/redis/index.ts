import type { Coordination } from '../coordination.js';
import { RedisInvalidations } from './invalidations.js';
import { Leases } from './leases.js';
import { RedisLimits } from './limits.js';
import { Link, type LinkOptions } from './link.js';
import { RedisLocks } from './locks.js';
import { redisRecords } from './records.js';

interface RedisOptions extends LinkOptions {
  maxCallsInFlight: number;
  callTimeoutMs: number;
}

export function onRedis(options: RedisOptions): Coordination {
  const link = new Link(options);
  const leases = new Leases(link);
  return {
    locks: new RedisLocks(link, leases),
    invalidations: new RedisInvalidations(link, options.callTimeoutMs),
    limits: new RedisLimits(link, leases, options.maxCallsInFlight),
    records: (limits) => redisRecords(link, limits),
    open: () => link.open(),
    close: () => link.close(),
  };
}
