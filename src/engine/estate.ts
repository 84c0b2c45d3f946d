import type { Logger } from 'pino';
import type { Appliance } from '../asm/appliance.js';
import type { Observer } from '../asm/http/channel.js';
import type { Account } from '../asm/login.js';
import type { Resource } from '../asm/model/resource.js';
import { decodeTouched } from '../asm/touch.js';
import { codeOf, GatewayError, hasCode } from '../base/errors.js';
import type { ApplianceCoordination } from '../coordination/coordination.js';
import { Polls } from '../loaders/polls.js';
import { openAppliance, serviceAccount } from '../settings/appliance.js';
import type { Settings } from '../settings/definitions.js';
import type { History } from '../store/history/history.js';
import { HistoryLink } from '../store/history/link.js';
import { Mirror } from '../store/mirror.js';
import type { MirrorMemory } from '../store/mirror-memory.js';
import type { MirroredList } from '../store/mirrored-list.js';
import { ListStore } from '../store/store.js';
import type { Commons } from './commons.js';
import { labelOf } from './telemetry/estate-gauges.js';
import type { ApplianceLabel, Metrics } from './telemetry/metrics.js';

function logReading(log: Logger, list: MirroredList, error: Error | undefined): void {
  if (!error) {
    log.debug({ ...labelOf(list), bytes: list.bytes }, 'mirror refreshed');
    return;
  }
  // `all` preloads lists that a product may not have, which is no fault.
  const level = list.isPreloaded && hasCode(error, 'ASM_UNSUPPORTED') ? 'debug' : 'warn';
  const limit = error instanceof GatewayError ? error.details.limit : undefined;
  log[level]({ ...labelOf(list), code: codeOf(error), limit }, 'mirror not refreshed');
}

function openMirror(
  { settings, appliance, log }: Estate,
  memory: MirrorMemory,
): Mirror | undefined {
  const account = serviceAccount(settings);
  if (!account || settings.mirrorIntervalMs === 0) return undefined;
  return new Mirror(
    {
      appliance,
      account,
      intervalMs: settings.mirrorIntervalMs,
      maxAgeMs: settings.mirrorMaxAgeMs,
      maxBytes: memory.maxBytes,
      onReading: (list, error) => logReading(log, list, error),
    },
    memory,
  );
}

function observerOf(metrics: Metrics, log: Logger, label: ApplianceLabel): Observer {
  return {
    call: ({ ms, method, collection, status }) => {
      const labels = { ...label, method, collection, status: status ?? 'none' };
      metrics.asmCalls.observe(labels, ms / 1000);
      log.debug({ method, collection, status, ms: Math.round(ms) }, 'ASM call');
    },
    queueWait: (ms) => metrics.queueWaits.observe(label, ms / 1000),
    login: (succeeded) =>
      metrics.logins.inc({ ...label, outcome: succeeded ? 'success' : 'failure' }),
    clockAdjusted: (offsetMs) =>
      log.warn(
        { offsetSeconds: Math.round(offsetMs / 1000) },
        "ASM's clock differs from ours; signing with ASM's time",
      ),
  };
}

/** What an estate shares with the rest of the process. */
interface Surroundings {
  commons: Commons;
  coordination: ApplianceCoordination;
  log: Logger;
  metrics: Metrics;
  history: History | undefined;
  label: ApplianceLabel;
}

/** All that belongs to one appliance: the way to it, and what the process keeps of it. */
export class Estate {
  /** The service account, if it has one. */
  account: Account | undefined;
  /** For its metrics, log lines and spans. */
  readonly label: ApplianceLabel;
  readonly log: Logger;
  readonly appliance: Appliance;
  readonly store: ListStore;
  readonly polls: Polls;
  /** With history, requests wait for this, so that they get what the store has and do not go live. */
  started: Promise<void> | undefined;
  readonly #link: HistoryLink | undefined;

  constructor(
    readonly key: string,
    /** The gateway's, with this appliance's own in place of the `ASM_` ones, as at the start. */
    readonly settings: Settings,
    { commons, coordination, log, metrics, history, label }: Surroundings,
  ) {
    this.label = label;
    this.log = log.child(label);
    this.appliance = openAppliance(settings, {
      key,
      coordination,
      replies: commons.replies,
      parser: commons.parser,
      observer: observerOf(metrics, this.log, label),
    });
    this.store = new ListStore(commons.store, openMirror(this, commons.mirrors));
    this.account = serviceAccount(settings);
    this.polls = new Polls(settings.asmPollIntervalMs, this.store);
    const { mirror } = this.store;
    if (history && mirror) {
      this.#link = new HistoryLink(this.key, history, mirror, this.appliance);
      mirror.keeper = this.#link;
    }
    coordination.invalidations.listen({
      onWrite: (touched) => this.appliance.invalidate(decodeTouched(touched)),
      onDoubt: () => this.appliance.reads.forget(),
    });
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
