import { idOf, type Resource } from '../../asm/model/resource.js';
import { DEFAULT_KEY } from '../../asm/resources/appliance.js';
import type { Row } from '../../asm/wire/value.js';
import { Pace } from '../../base/pace.js';
import { inMemory } from '../../coordination/memory.js';
import { openHistory } from '../../engine/history.js';
import { openAppliance, serviceAccount } from '../../settings/appliance.js';
import { type ApplianceSettings, appliancesOf } from '../../settings/appliances.js';
import type { Settings } from '../../settings/definitions.js';
import { preloadedResources } from '../../settings/mirror.js';
import type { History } from '../../store/history/history.js';
import { keptRow } from '../../store/kept-rows.js';
import { Mirror } from '../../store/mirror.js';
import { RowList } from '../../store/row-list.js';

/** What has happened by a time, and how to learn of it. */
export interface Step {
  at: number;
  /** The key of the appliance, if it is not that of `ASM_URL`. */
  appliance?: string;
  /** Changes the estate, and gives the lists to read again, or their rows if it has them. */
  happen(): Map<Resource, Reread>;
}

/** All of a list's rows, and the ids of those that have changed. Without it, ASM is asked. */
export type Reread = { rows: readonly Row[]; changed: ReadonlySet<string> } | undefined;

function reread(list: RowList, { rows, changed }: NonNullable<Reread>, pace: Pace) {
  const { resource } = list;
  const key = { resource, full: resource.abridged !== undefined };
  const next = rows.map((row) => {
    const id = idOf(resource, row);
    const old = list.get(id);
    return old && !changed.has(id) ? old : keptRow(key, row, old);
  });
  return RowList.of(resource, next, pace);
}

/** Reads one appliance's lists into a history, at times of the caller's choice. */
function chroniclerOf({ key, settings }: ApplianceSettings, history: History) {
  const account = serviceAccount(settings);
  if (!account) throw new Error('A past needs a service account.');
  const appliance = openAppliance(settings, { coordination: inMemory(), observer: {} });
  const mirror = new Mirror({
    appliance,
    account,
    intervalMs: 3_600_000,
    maxAgeMs: 7_200_000,
    maxBytes: Number.MAX_SAFE_INTEGER,
    onReading: () => undefined,
  });
  const pace = new Pace('past', history.signal);
  const lists = new Map<Resource, RowList>();
  const read = async (resource: Resource) => (await mirror.listToFollow(resource).read().done).rows;
  const record = async (rows: RowList, at: number) => {
    lists.set(rows.resource, rows);
    history.recorderOf(key).record(rows.resource, { rows, readAt: at }, at);
    await history.flush();
    if (history.failure) throw history.failure;
  };
  return {
    async begin(since: number) {
      for (const resource of preloadedResources(settings))
        if (appliance.capabilities.has(resource)) await record(await read(resource), since);
    },
    async follow({ at, happen }: Step) {
      for (const [resource, known] of happen()) {
        const list = lists.get(resource);
        if (list) await record(await (known ? reread(list, known, pace) : read(resource)), at);
      }
    },
    /** Each list is confirmed as of now, so that the gateway finds no gap. */
    async confirm() {
      for (const rows of [...lists.values()]) await record(rows, Date.now());
    },
    close() {
      mirror.close();
      return appliance.close();
    },
  };
}

/** Records simulators in a new history, as a gateway that had run since `since` would have. */
export async function recordPast(settings: Settings, since: number, steps: Iterable<Step>) {
  const appliances = appliancesOf(settings, { appliances: settings.simulatedAppliances ?? [] });
  const history = openHistory(settings, appliances);
  if (!history) throw new Error('A past needs a history.');
  const chroniclers = new Map(appliances.map((each) => [each.key, chroniclerOf(each, history)]));
  try {
    await history.opened;
    for (const each of chroniclers.values()) await each.begin(since);
    for (const step of steps) await chroniclers.get(step.appliance ?? DEFAULT_KEY)?.follow(step);
    for (const each of chroniclers.values()) await each.confirm();
  } finally {
    for (const each of chroniclers.values()) await each.close();
    await history.close();
  }
}
