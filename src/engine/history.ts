import type { Logger } from 'pino';
import { Gauge, type Registry } from 'prom-client';
import { DEFAULT_KEY } from '../asm/resources/appliance.js';
import { waitAtMost } from '../base/abort.js';
import { toError } from '../base/errors.js';
import { type ApplianceSettings, inEntryWords } from '../settings/appliances.js';
import type { Settings } from '../settings/definitions.js';
import { SettingsError } from '../settings/error.js';
import { applianceOrigin } from '../settings/read.js';
import type { KeptAppliance } from '../store/history/archive.js';
import { History } from '../store/history/history.js';
import { storeFailure } from '../store/history/store-failure.js';
import { startUpkeep } from '../store/history/upkeep.js';
import { openArchive } from '../store/sql/open.js';
import type { Estate } from './estate.js';
import { type Metrics, metricIn } from './telemetry/metrics.js';

const MEASURE_WAIT_MS = 500;

function keptAppliance({ key, settings }: ApplianceSettings): KeptAppliance {
  const { asmPreviousUrl: asmUrl } = settings;
  const origin = applianceOrigin(settings);
  try {
    const previousOrigin = asmUrl && applianceOrigin({ ...settings, asmUrl, asmAllowHttp: true });
    return { key, origin, previousOrigin };
  } catch (error) {
    const message = toError(error).message.replace('ASM_URL', 'ASM_PREVIOUS_URL');
    throw new SettingsError(key === DEFAULT_KEY ? message : `${key}: ${inEntryWords(message)}`);
  }
}

export function openHistory(
  settings: Settings,
  appliances: readonly ApplianceSettings[] = [{ key: DEFAULT_KEY, settings }],
): History | undefined {
  if (!settings.historyUrl) return undefined;
  return new History(openArchive(settings.historyUrl), appliances.map(keptAppliance));
}

function addGauges(history: History, registry: Registry): void {
  const gauge = (name: string, help: string, read: () => number | Promise<number>) =>
    new Gauge({
      ...metricIn(registry)(`history_${name}`, help),
      async collect() {
        this.set(await read());
      },
    });
  let bytes = 0;
  const measure = async () => {
    bytes = await history.archive.bytes();
  };
  gauge('up', 'Whether the history is being kept and can be read.', () =>
    Number(history.role !== 'none' && !history.failure),
  );
  gauge('leader', 'Whether this process is the one that records.', () => Number(history.isLeader));
  gauge('bytes', 'Size of the history, as last measured.', async () => {
    // A store that hangs must not take the other metrics with it.
    if (history.role !== 'none') await waitAtMost(MEASURE_WAIT_MS, measure());
    return bytes;
  });
}

function logEvents(history: History, log: Logger): void {
  history.on('role', () => log.info({ role: history.role }, 'history role changed'));
  history.on('fault', ({ name }) => log.error({ error: name }, 'reading not recorded'));
  history.on('notRestored', (what, error) =>
    log.warn({ ...what, error: storeFailure(error).message }, 'not restored from history'),
  );
  history.on('health', () => {
    if (history.failure) log.error({ error: history.failure.message }, 'history unavailable');
    else log.info('history available again');
  });
}

/** Ties the history to the mirrors, the log and the metrics, and starts its chores. */
export function keepHistory(
  history: History,
  runtime: { settings: Settings; estates: readonly Estate[]; log: Logger; metrics: Metrics },
): void {
  const { settings, estates, log, metrics } = runtime;
  addGauges(history, metrics.registry);
  logEvents(history, log);
  startUpkeep(history, {
    days: settings.historyDays,
    maxBytes: settings.historyMaxBytes,
    intervalMs: settings.mirrorIntervalMs,
    maxAgeMs: settings.mirrorMaxAgeMs,
    onFailure: (error) => log.warn({ error: storeFailure(error).message }, 'history upkeep failed'),
  });
  for (const { key, store } of estates) {
    const { mirror } = store;
    history.recorderOf(key).oldVersions = mirror?.oldVersions;
    history.awaitedReadings.set(key, () => {
      const written = mirror?.lists.filter((list) => list.snapshot && !list.isExpired) ?? [];
      return Promise.allSettled(
        written.map((list) => (list.isCurrent ? list.rereading : list.reading?.done)),
      );
    });
  }
}
