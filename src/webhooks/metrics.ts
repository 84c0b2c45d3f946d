import { Counter, Gauge, type Registry } from 'prom-client';
import { metricIn } from '../engine/telemetry/metrics.js';

interface Measured {
  name: string;
  /** When the oldest change that it has yet to deliver was seen. */
  waitingSince: number | undefined;
  isGone: boolean;
}

export function webhookMetrics(registry: Registry, receivers: () => Measured[]) {
  const named = metricIn(registry);
  const gauge = (name: string, help: string, read: (receiver: Measured) => number) =>
    new Gauge({
      ...named(`webhook_${name}`, help),
      labelNames: ['webhook'],
      collect() {
        this.reset();
        for (const each of receivers()) this.set({ webhook: each.name }, read(each));
      },
    });
  gauge('lag_seconds', 'Age of the oldest change that waits for delivery.', ({ waitingSince }) =>
    waitingSince === undefined ? 0 : (Date.now() - waitingSince) / 1000,
  );
  gauge('disabled', 'Whether the receiver has answered 410.', ({ isGone }) => Number(isGone));
  return {
    attempts: new Counter({
      ...named('webhook_attempts_total', 'Attempts to deliver an event.'),
      labelNames: ['webhook', 'outcome'],
    }),
    missed: new Counter({
      ...named('webhook_missed_total', 'Records that were pruned before a webhook came to them.'),
      labelNames: ['webhook'],
    }),
  };
}

export type WebhookMetrics = ReturnType<typeof webhookMetrics>;
