import { createHmac } from 'node:crypto';
import type { Logger } from 'pino';
import { Counter, Gauge, type Registry } from 'prom-client';
import { DEFAULT_KEY } from '../asm/resources/appliance.js';
import type { ApplianceScope, Coordination } from '../coordination/coordination.js';
import { inMemory } from '../coordination/memory.js';
import { onRedis } from '../coordination/redis/index.js';
import type { Settings } from '../settings/definitions.js';
import { applianceOrigin } from '../settings/read.js';
import { metricIn } from './telemetry/metrics.js';

interface Named {
  key: string;
  settings: Settings;
}

const hostOf = ({ settings }: Named) => new URL(applianceOrigin(settings)).host;

export const scopeOf = (appliance: Named): ApplianceScope => ({
  prefix: appliance.key === DEFAULT_KEY ? '' : `${appliance.key}@${hostOf(appliance)}:`,
  maxCallsInFlight: appliance.settings.asmMaxConcurrency,
  callTimeoutMs: appliance.settings.asmTimeoutMs,
});

/**
 * The name that a gateway's replicas share in Redis. It comes from the appliance of `ASM_URL`, so that
 * adding others does not change it. Without `ASM_URL` it comes from the secret, for the same reason.
 */
function meetingPlace({ sessionSecret }: Settings, appliances: readonly Named[]): string {
  const main = appliances.find(({ key }) => key === DEFAULT_KEY);
  if (main) return hostOf(main);
  if (!sessionSecret) return appliances.map(hostOf).sort().join(',');
  return createHmac('sha256', sessionSecret).update('gateway').digest('hex').slice(0, 16);
}

export function openCoordination(
  settings: Settings,
  appliances: readonly Named[],
  log: Logger,
  registry: Registry,
): Coordination {
  if (!settings.redisUrl) return inMemory();
  const named = metricIn(registry);
  const isUp = new Gauge(named('redis_up', 'Whether Redis can be used.'));
  const outages = new Counter(named('redis_outages_total', 'Times that Redis was lost.'));
  const own = appliances.find(({ key }) => key === DEFAULT_KEY)?.settings ?? settings;
  return onRedis({
    url: settings.redisUrl,
    appliance: meetingPlace(settings, appliances),
    secret: settings.sessionSecret,
    maxCallsInFlight: own.asmMaxConcurrency,
    callTimeoutMs: own.asmTimeoutMs,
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
