import type { ApplianceScope, Coordination } from '../coordination.js';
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
  const of = ({ prefix, callTimeoutMs, maxCallsInFlight }: ApplianceScope) => ({
    locks: new RedisLocks(link, leases, prefix),
    invalidations: new RedisInvalidations(link, callTimeoutMs, prefix),
    limits: new RedisLimits(link, leases, maxCallsInFlight, prefix),
  });
  const own = of({ ...options, prefix: '' });
  return {
    ...own,
    of: (scope) => (scope.prefix ? of(scope) : own),
    records: (limits) => redisRecords(link, limits),
    open: () => link.open(),
    close: () => link.close(),
  };
}
