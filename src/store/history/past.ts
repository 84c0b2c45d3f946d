import { badInput } from '../../base/errors.js';
import type { Archive, PastList } from './archive.js';
import type { History } from './history.js';

/** One appliance's history at a time. Times with the same revisions have the same rows. */
export interface Past {
  at: number;
  archive: Archive;
  appliance: string;
  /** By the name of the resource. */
  lists: ReadonlyMap<string, PastList>;
  /** Set if its history begins later. */
  refusal: (() => Error) | undefined;
}

function refusalOf(lists: readonly PastList[], at: number): Past['refusal'] {
  const since = Math.min(...lists.map((list) => list.since));
  if (at >= since) return undefined;
  const why = lists.length === 0 ? 'is still empty' : `begins at ${new Date(since).toISOString()}`;
  return () => badInput(`\`at\` is before the history, which ${why}.`);
}

/** The past of each appliance, in their order. It fails if the time is before all their histories. */
export async function pastsAt(
  history: History,
  appliances: readonly string[],
  at: number,
): Promise<Past[]> {
  const archive = await history.read();
  const lists = (await archive.listsAt(at)).filter((list) => appliances.includes(list.appliance));
  const refusal = refusalOf(lists, at);
  if (refusal) throw refusal();
  return appliances.map((appliance) => {
    const own = lists.filter((list) => list.appliance === appliance);
    const byType = new Map(own.map((list) => [list.type, list]));
    return { at, archive, appliance, lists: byType, refusal: refusalOf(own, at) };
  });
}

export const notStored = () =>
  badInput(
    'History has not stored what this field needs for that time, and a request with `at` never asks ASM. `history { lists { type since } }` says what is stored.',
  );
