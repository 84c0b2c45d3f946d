import { Gauge, type Registry } from 'prom-client';
import type { Appliance } from '../../asm/appliance.js';
import type { Polls } from '../../loaders/polls.js';
import type { MirroredList } from '../../store/mirrored-list.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { ListStore } from '../../store/store.js';
import type { Commons } from '../commons.js';
import { type ApplianceLabel, metricIn } from './metrics.js';

interface Measured {
  label: ApplianceLabel;
  appliance: Appliance;
  store: ListStore;
  polls: Polls;
}

export const labelOf = ({ resource, full }: MirroredList) => ({
  list: resource.name,
  rows: full ? 'whole' : 'listed',
});

/** What each appliance has under way and mirrored, and the memory that they share. */
export function addEstateGauges(
  registry: Registry,
  estates: readonly Measured[],
  { store, mirrors }: Commons,
): void {
  const named = metricIn(registry);
  const ofAll = (name: string, help: string, read: () => number) =>
    new Gauge({
      ...named(name, help),
      collect() {
        this.set(read());
      },
    });
  const ofEach = (name: string, help: string, read: (estate: Measured) => number) =>
    new Gauge({
      ...named(name, help),
      labelNames: ['appliance'],
      collect() {
        for (const estate of estates) this.set(estate.label, read(estate));
      },
    });
  const ofLists = (name: string, help: string, read: (snapshot: Snapshot) => number) =>
    new Gauge({
      ...named(`mirror_${name}`, help),
      labelNames: ['appliance', 'list', 'rows'],
      collect() {
        this.reset();
        for (const estate of estates)
          for (const list of estate.store.mirror?.lists ?? [])
            if (list.snapshot) this.set({ ...estate.label, ...labelOf(list) }, read(list.snapshot));
      },
    });
  const queueOf = ({ appliance }: Measured) => appliance.channel.queue;

  ofEach('asm_calls_in_flight', 'ASM calls under way.', (estate) => queueOf(estate).inFlight);
  ofEach('asm_calls_queued', 'ASM calls that wait for a slot.', (estate) => queueOf(estate).queued);
  ofEach('polls', 'Polls behind subscriptions.', ({ polls }) => polls.count);
  ofLists(
    'age_seconds',
    'Time since a mirrored list began to be read.',
    ({ readAt }) => (Date.now() - readAt) / 1000,
  );
  ofLists('rows', 'Rows in a mirrored list.', ({ rows }) => rows.length);
  ofLists('bytes', 'Heap that a mirrored list takes, estimated.', ({ version }) => version.bytes);
  ofAll('held_bytes', 'Rows that running requests hold.', () => store.rows.held);
  ofAll(
    'past_bytes',
    'Lists of past times that are kept in memory, estimated.',
    () => store.pastLists.bytes,
  );
  ofAll(
    'old_version_bytes',
    'Replaced rows that requests and streams keep alive, estimated.',
    () => mirrors.oldVersions.bytes + store.oldReadings.bytes,
  );
}
