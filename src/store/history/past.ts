import { LRUCache } from 'lru-cache';
import { badInput } from '../../base/errors.js';
import { onceFor } from '../../base/remember.js';
import type { Archive } from './archive.js';
import type { History } from './history.js';

/** One appliance's history at a time. Times with the same revisions have the same rows. */
export interface Past {
  at: number;
  archive: Archive;
  appliance: string;
  /** By the name of the resource. A list has no revision before its `since`. */
  lists: ReadonlyMap<string, { since: number; revision: number | undefined }>;
}

/** It saves a query for each list, whenever a time is asked for again. */
const recentOf = onceFor((_: History) => new LRUCache<string, Past>({ max: 100 }));

export async function pastAt(history: History, appliance: string, at: number): Promise<Past> {
  const archive = await history.read();
  const states = (await archive.lists()).filter((state) => state.appliance === appliance);
  if (states.length === 0) throw badInput('`at` is before the history, which is still empty.');
  const earliest = Math.min(...states.map(({ since }) => since));
  if (at < earliest)
    throw badInput(
      `\`at\` is before the history, which begins at ${new Date(earliest).toISOString()}.`,
    );
  const key = `${appliance} ${at} ${states.map(({ since, revision }) => [since, revision])}`;
  const known = recentOf(history).get(key);
  if (known) return known;
  const lists = await Promise.all(
    states.map(
      async (state) =>
        [
          state.type,
          { since: state.since, revision: await archive.revisionAt(state, at) },
        ] as const,
    ),
  );
  const past = { at, archive, appliance, lists: new Map(lists) };
  recentOf(history).set(key, past);
  return past;
}

export const notStored = () =>
  badInput(
    'History has not stored what this field needs for that time, and a request with `at` never asks ASM. `history { lists { type since } }` says what is stored.',
  );
