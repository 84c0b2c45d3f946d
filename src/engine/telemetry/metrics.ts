import { Counter, Gauge, Histogram, Registry } from 'prom-client';

interface Readings {
  lostLogLines(): number;
  unreadBytes(): number;
  keptAnswerBytes(): number;
}

/** Empty where the only appliance is the default one. */
export type ApplianceLabel = { appliance?: string };

export const metricIn = (registry: Registry) => (name: string, help: string) => ({
  name: `asm_gateway_${name}`,
  help,
  registers: [registry],
});

/** Labels come from fixed sets: no id, name, address or user is among them. */
export function createMetrics(readings: Readings, isLabelled: boolean) {
  const registry = new Registry();
  const named = metricIn(registry);
  const buckets = [0.005, 0.025, 0.1, 0.5, 2, 10, 60];
  const gauge = (name: string, help: string, read: () => number) =>
    new Gauge({
      ...named(name, help),
      collect() {
        this.set(read());
      },
    });

  gauge('unread_bytes', 'Answers and events that clients have yet to read.', readings.unreadBytes);
  gauge('kept_answer_bytes', 'Finished answers that are kept.', readings.keptAnswerBytes);
  gauge('resident_memory_bytes', 'Memory of the process.', process.memoryUsage.rss);
  new Counter({
    ...named('log_lines_lost_total', 'Lines that the log did not take.'),
    collect() {
      this.reset();
      this.inc(readings.lostLogLines());
    },
  });
  return {
    registry,
    requests: new Histogram({
      ...named('request_duration_seconds', 'HTTP requests.'),
      labelNames: ['route', 'status'],
      buckets,
    }),
    errors: new Counter({
      ...named('errors_total', 'Answers with an error, by its code and any cause.'),
      labelNames: ['code', 'cause'],
    }),
    asmCalls: new Histogram({
      ...named('asm_call_duration_seconds', 'Calls to ASM.'),
      labelNames: ['appliance', 'method', 'collection', 'status'],
      buckets,
    }),
    queueWaits: new Histogram({
      ...named('asm_queue_wait_seconds', 'Time that calls waited for a slot.'),
      labelNames: isLabelled ? ['appliance'] : [],
      buckets,
    }),
    keptAnswers: new Counter({
      ...named('kept_answer_lookups_total', 'Queries for which a kept answer was looked for.'),
      labelNames: ['outcome'],
    }),
    reloads: new Counter({
      ...named('reloads_total', 'Reloads of the settings and their files.'),
      labelNames: ['outcome'],
    }),
    logins: new Counter({
      ...named('asm_logins_total', 'Logins to ASM.'),
      labelNames: ['appliance', 'outcome'],
    }),
  };
}

export type Metrics = ReturnType<typeof createMetrics>;
