import type { Logger } from 'pino';
import { Counter, Gauge, type Registry } from 'prom-client';
import type { Coordination } from '../coordination/coordination.js';
import { inMemory } from '../coordination/memory.js';
import { onRedis } from '../coordination/redis/index.js';
import type { Settings } from '../settings/definitions.js';
import { applianceOrigin } from '../settings/read.js';
import { metricIn } from './telemetry/metrics.js';

export function openCoordination(
  settings: Settings,
  log: Logger,
  registry: Registry,
): Coordination {
  if (!settings.redisUrl) return inMemory();
  const named = metricIn(registry);
  const isUp = new Gauge(named('redis_up', 'Whether Redis can be used.'));
  const outages = new Counter(named('redis_outages_total', 'Times that Redis was lost.'));
  return onRedis({
    url: settings.redisUrl,
    appliance: new URL(applianceOrigin(settings)).host,
    secret: settings.sessionSecret,
    maxCallsInFlight: settings.asmMaxConcurrency,
    callTimeoutMs: settings.asmTimeoutMs,
    onDown(reason) {
      isUp.set(0);
      outages.inc();
      log.error({ reason }, 'Redis is down; reads go on, and writes are refused');
    },
    onUp() {
      isUp.set(1);
      log.info('Redis is up');
    },
  });
}
