import { waitAtMost } from '../../base/abort.js';
import type { Change } from '../compare.js';
import type { PendingWrite, RecordedWrite } from './archive.js';
import type { Host } from './host.js';

/** How long a write's answer waits for the store, and a record for a write that is under way. */
const STORE_WAIT_MS = 1000;
const ANSWER_WAIT_MS = 3000;
const MAX_UNSTORED = 10_000;
/** A write's own record is among the first that follow it. */
const RECORDS_TO_SEARCH = 10;

/** Without `refId`, the row that a write creates. */
type Aim = { type: string; refId?: string | undefined };

interface Flight {
  aims: readonly Aim[];
  startedAt: number;
  /** When a reading showed a change that it may have made, if that was before ASM answered. */
  seenAt?: number;
  ended: Promise<void>;
}

const isSame = (a: RecordedWrite, b: RecordedWrite | null) =>
  a.requestId === b?.requestId && a.operation === b.operation && a.caller === b.caller;

/** The writes through the gateway to one appliance, and the changes that they account for. */
export class Writes {
  readonly #flights = new Set<Flight>();
  readonly #unstored = new Set<PendingWrite>();
  readonly #failed: PendingWrite[] = [];

  constructor(
    private readonly history: Host,
    private readonly appliance: string,
  ) {}

  /** Notes a write that is being sent. Call the result with the rows that it was made on, if any. */
  begin(write: RecordedWrite, aims: readonly Aim[]) {
    let end: () => void = () => undefined;
    const ended = new Promise<void>((resolve) => {
      end = resolve;
    });
    const flight: Flight = { aims, startedAt: Date.now(), ended };
    this.#flights.add(flight);
    return async (targets: PendingWrite['targets']): Promise<void> => {
      // Not the start of the call: a reading made during the call may still lack the write.
      const doneAt = flight.seenAt ?? Date.now();
      const { appliance } = this;
      const storing = targets.length > 0 && this.#store({ ...write, appliance, doneAt, targets });
      this.#flights.delete(flight);
      end();
      if (storing && !this.history.failure) await waitAtMost(STORE_WAIT_MS, storing);
    };
  }

  retry(): void {
    if (this.history.role === 'none') return;
    for (const write of this.#failed.splice(0)) void this.#store(write);
  }

  /** By `refId`, the last write in a span that was aimed at a changed row and has no record yet. */
  async causesOf(type: string, changes: readonly Change[], notBefore: number, seenAt: number) {
    const found = new Map<string, RecordedWrite>();
    if (changes.length === 0) return found;
    const kinds = new Map(changes.map(({ refId, kind }) => [refId, kind]));
    await this.#awaitFlights(type, kinds, seenAt);
    const { appliance, history } = this;
    const writes = [...this.#unstored, ...(await history.archive.writesSince(appliance, notBefore))]
      .filter(({ doneAt }) => doneAt >= notBefore && doneAt <= seenAt)
      .sort((a, b) => a.doneAt - b.doneAt);
    const aimedAt = new Map<string, PendingWrite[]>();
    for (const write of writes)
      for (const { type: aimed, refId } of write.targets)
        if (aimed === type && kinds.has(refId))
          aimedAt.set(refId, [...(aimedAt.get(refId) ?? []), write]);
    for (const [refId, candidates] of aimedAt) {
      const last = candidates.at(-1) as PendingWrite;
      const query = { appliances: [appliance], types: [type], refIds: [refId] };
      const since = await history.archive.changes(
        { ...query, seenFrom: last.doneAt },
        RECORDS_TO_SEARCH,
      );
      if (since.some(({ write }) => isSame(last, write))) continue;
      const { caller, operation, requestId } = last;
      found.set(refId, { caller, operation, requestId });
    }
    return found;
  }

  async #store(write: PendingWrite): Promise<void> {
    if (!this.#unstored.has(write) && this.#unstored.size >= MAX_UNSTORED) return;
    this.#unstored.add(write);
    try {
      await this.history.archive.addWrite(write);
      this.#unstored.delete(write);
    } catch {
      this.#failed.push(write);
    }
  }

  /** A reading may show a write before ASM has answered it. */
  async #awaitFlights(type: string, kinds: Map<string, Change['kind']>, seenAt: number) {
    const mayShow = ({ type: aimed, refId }: Aim) =>
      aimed === type &&
      (refId === undefined ? [...kinds.values()].includes('ADDED') : kinds.has(refId));
    const flights = [...this.#flights].filter(
      ({ aims, startedAt }) => startedAt <= seenAt && aims.some(mayShow),
    );
    for (const flight of flights) flight.seenAt ??= seenAt;
    await waitAtMost(ANSWER_WAIT_MS, Promise.all(flights.map(({ ended }) => ended)));
  }
}
