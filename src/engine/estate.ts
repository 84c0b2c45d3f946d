import type { Logger } from 'pino';
import { Gauge, type Registry } from 'prom-client';
import type { Appliance } from '../asm/appliance.js';
import type { Observer } from '../asm/http/channel.js';
import type { Account } from '../asm/login.js';
import type { Resource } from '../asm/model/resource.js';
import { codeOf, GatewayError } from '../base/errors.js';
import { heapLimit } from '../base/heap.js';
import type { Coordination } from '../coordination/coordination.js';
import { Polls } from '../loaders/polls.js';
import { openAppliance, serviceAccount } from '../settings/appliance.js';
import type { Settings } from '../settings/definitions.js';
import type { History } from '../store/history/history.js';
import { HistoryLink } from '../store/history/link.js';
import { MIRROR_HEAP_SHARE, Mirror } from '../store/mirror.js';
import type { MirroredList } from '../store/mirrored-list.js';
import type { Snapshot } from '../store/snapshot.js';
import { ListStore } from '../store/store.js';
import { type Metrics, metricIn } from './telemetry/metrics.js';

const labelOf = ({ resource, full }: MirroredList) => ({
  list: resource.name,
  rows: full ? 'whole' : 'listed',
});

function openMirror(settings: Settings, appliance: Appliance, log: Logger): Mirror | undefined {
  const account = serviceAccount(settings);
  if (!account || settings.mirrorIntervalMs === 0) return undefined;
  return new Mirror({
    appliance,
    account,
    intervalMs: settings.mirrorIntervalMs,
    maxAgeMs: settings.mirrorMaxAgeMs,
    maxBytes: Math.min(settings.mirrorMaxBytes, Math.floor(heapLimit() * MIRROR_HEAP_SHARE)),
    onReading: (list, error) =>
      error
        ? log.warn(
            {
              ...labelOf(list),
              code: codeOf(error),
              limit: error instanceof GatewayError ? error.details.limit : undefined,
            },
            'mirror not refreshed',
          )
        : log.debug({ ...labelOf(list), bytes: list.bytes }, 'mirror refreshed'),
  });
}

function addGauges(
  { memory, mirror, oldReadings, pastLists }: ListStore,
  registry: Registry,
): void {
  const named = metricIn(registry);
  new Gauge({
    ...named('held_bytes', 'Rows that running requests hold.'),
    collect() {
      this.set(memory.held);
    },
  });
  new Gauge({
    ...named('past_bytes', 'Lists of past times that are kept in memory, estimated.'),
    collect() {
      this.set(pastLists.bytes);
    },
  });
  const ofLists = (name: string, help: string, read: (snapshot: Snapshot) => number) =>
    new Gauge({
      ...named(`mirror_${name}`, help),
      labelNames: ['list', 'rows'],
      collect() {
        this.reset();
        for (const list of mirror?.lists ?? [])
          if (list.snapshot) this.set(labelOf(list), read(list.snapshot));
      },
    });
  ofLists(
    'age_seconds',
    'Time since a mirrored list began to be read.',
    ({ readAt }) => (Date.now() - readAt) / 1000,
  );
  ofLists('rows', 'Rows in a mirrored list.', ({ rows }) => rows.length);
  ofLists('bytes', 'Heap that a mirrored list takes, estimated.', ({ version }) => version.bytes);
  new Gauge({
    ...named('old_version_bytes', 'Replaced rows that requests and streams keep alive, estimated.'),
    collect() {
      this.set((mirror?.oldVersions.bytes ?? 0) + oldReadings.bytes);
    },
  });
}

function observerOf(metrics: Metrics, log: Logger): Observer {
  return {
    call: ({ ms, method, collection, status }) => {
      metrics.asmCalls.observe({ method, collection, status: status ?? 'none' }, ms / 1000);
      log.debug({ method, collection, status, ms: Math.round(ms) }, 'ASM call');
    },
    queueWait: (ms) => metrics.queueWaits.observe(ms / 1000),
    login: (succeeded) => metrics.logins.inc({ outcome: succeeded ? 'success' : 'failure' }),
    clockAdjusted: (offsetMs) =>
      log.warn(
        { offsetSeconds: Math.round(offsetMs / 1000) },
        "ASM's clock differs from ours; signing with ASM's time",
      ),
  };
}

/** All that belongs to one appliance: the way to it, and what the process keeps of it. */
export class Estate {
  /** The service account, if it has one. */
  account: Account | undefined;
  readonly appliance: Appliance;
  readonly store: ListStore;
  readonly polls: Polls;
  /** With history, requests wait for this, so that they get what the store has and do not go live. */
  started: Promise<void> | undefined;
  readonly #link: HistoryLink | undefined;

  constructor(
    readonly key: string,
    settings: Settings,
    coordination: Coordination,
    log: Logger,
    metrics: Metrics,
    history: History | undefined,
  ) {
    this.appliance = openAppliance(settings, {
      key,
      coordination,
      observer: observerOf(metrics, log),
    });
    this.store = new ListStore(settings, openMirror(settings, this.appliance, log));
    this.account = serviceAccount(settings);
    this.polls = new Polls(settings.asmPollIntervalMs, this.store);
    const { mirror } = this.store;
    if (history && mirror) {
      this.#link = new HistoryLink(this.key, history, mirror, this.appliance);
      mirror.keeper = this.#link;
    }
    addGauges(this.store, metrics.registry);
  }

  preload(resources: readonly Resource[]): void {
    if (this.#link) this.started = this.#load(resources);
    else if (resources.length > 0) void this.#load(resources);
  }

  /** First contact with other replicas voids every list, so the lists are loaded after it. */
  async #load(resources: readonly Resource[]): Promise<void> {
    await this.appliance.coordination.invalidations.catchUp();
    const lists = this.store.mirror?.preload(resources) ?? [];
    if (this.#link) await this.#link.start(lists);
    else for (const list of lists) list.begin();
  }

  close(): Promise<void> {
    this.#link?.close();
    this.store.mirror?.close();
    return this.appliance.close();
  }
}
