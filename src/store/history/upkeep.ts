import { setTimeout as delay } from 'node:timers/promises';
import { toError } from '../../base/errors.js';
import { NOT_READ, NOT_RUNNING, STORE_FAILED } from './gap-reasons.js';
import type { History } from './history.js';

const DAY_MS = 24 * 60 * 60_000;
const ROUND_MS = 60_000;

export interface Upkeep {
  days: number;
  maxBytes: number;
  /** The least pause between readings, and the age at which a list is too old to be served. */
  intervalMs: number;
  maxAgeMs: number;
  onFailure(error: Error): void;
}

/** A list that has not been read for so long has a gap, until it is read again. */
async function openGaps({ archive }: History, ageMs: number, reason: string): Promise<void> {
  for (const { appliance, type, readAt } of await archive.lists())
    if (Date.now() - readAt > ageMs)
      await archive.openGap({ appliance, type, from: readAt, reason });
}

/** The leader's chores, when it takes the lead and then on a timer: gaps that nobody reports, and pruning. */
export function startUpkeep(history: History, upkeep: Upkeep): void {
  const { days, maxBytes, intervalMs, maxAgeMs, onFailure } = upkeep;
  const asLeader = (chore: () => Promise<void>) =>
    history
      .inTurn(async () => history.isLeader && chore())
      .catch((error) => history.signal.aborted || onFailure(toError(error)));
  const prune = () => history.archive.prune({ before: Date.now() - days * DAY_MS, maxBytes });
  let whyUnrecorded = NOT_RUNNING;
  history.on('health', () => {
    if (history.role === 'none') whyUnrecorded = STORE_FAILED;
  });
  history.on('role', () => {
    const reason = whyUnrecorded;
    whyUnrecorded = history.role === 'none' ? STORE_FAILED : NOT_RUNNING;
    void asLeader(() => openGaps(history, intervalMs, reason));
    void asLeader(prune);
  });
  const repeat = async () => {
    for (;;) {
      await delay(Math.min(ROUND_MS, maxAgeMs), undefined, { signal: history.signal, ref: false });
      await asLeader(() => openGaps(history, maxAgeMs, NOT_READ));
      await asLeader(prune);
    }
  };
  // It ends when the history is closed.
  repeat().catch(() => undefined);
}
