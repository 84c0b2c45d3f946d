import { sleep, untilAborted } from '../../base/abort.js';
import { hasCode, toError } from '../../base/errors.js';
import { type Batch, changesIn, type FeedEvent } from '../feed.js';
import type { ChangeQuery, ChangeRecord, ListState } from './archive.js';
import { cursorOf, decodeLogCursor, type LogPlace } from './cursor.js';
import type { History } from './history.js';

const BATCH = 1000;
const RECORDING_WAIT_MS = 30_000;
const RECORDING_CHECK_MS = 500;

const isStoreFault = (error: unknown) =>
  hasCode(error, 'ASM_UNAVAILABLE') && error.details.cause === 'STORE';

/** Keeps the mirror's next batch at hand, so that it can be waited for along with the log. */
class Lookahead {
  batch: Batch | undefined;
  failure: Error | undefined;
  settled: Promise<void> = Promise.resolve();

  constructor(
    private readonly batches: AsyncGenerator<Batch>,
    private readonly onSettled: () => void,
  ) {}

  advance(): void {
    this.batch = undefined;
    this.settled = this.batches
      .next()
      .then(
        ({ value }) => {
          this.batch = value;
        },
        (error) => {
          this.failure = toError(error);
        },
      )
      .then(this.onSettled);
  }
}

/** The log's next records, and the place that they reach. None is later than the mirror's `batch`. */
async function readOn(history: History, query: ChangeQuery, from: LogPlace, batch?: Batch) {
  const archive = await history.read(batch && [batch.appliance]);
  const { id, head } = await archive.log();
  const span = { after: from.sequence, before: head + 1 };
  const found = head > from.sequence ? await archive.changes({ ...query, ...span }, BATCH) : [];
  // Pruning may have overtaken it, or another store taken this one's place.
  decodeLogCursor(cursorOf(from), await archive.log());
  const isLater = ({ seenAt, notBefore }: ChangeRecord) =>
    batch !== undefined && seenAt > batch.seenAt && notBefore >= batch.readAt;
  const cut = batch?.rows ? found.findIndex(isLater) : -1;
  const records = cut === -1 ? found : found.slice(0, cut);
  const hasMore = cut === -1 && found.length === BATCH;
  const sequence = cut === -1 && !hasMore ? head : (records.at(-1) ?? from).sequence;
  return { records, hasMore, place: { logId: id, sequence } };
}

/** Waits a while for a batch to be in the log, as a slow store is no reason to leave it. */
async function getsRecorded(
  history: History,
  batch: Batch,
  signal: AbortSignal | undefined,
): Promise<boolean> {
  const hasBatch = ({ appliance, type, readAt }: ListState) =>
    appliance === batch.appliance && type === batch.rows?.resource.name && readAt >= batch.readAt;
  while (!(await (await history.read()).lists()).some(hasBatch)) {
    if (Date.now() > batch.seenAt + RECORDING_WAIT_MS) return false;
    await sleep(RECORDING_CHECK_MS, signal);
  }
  return true;
}

/**
 * Yields an empty event, and then the log's records in order, with those changes of the mirror that
 * make no record. Without `after` it outlasts the store: from the first change that is not recorded,
 * it gives the mirror's alone, and stays at its last place in the log.
 */
export async function* followLog(
  history: History,
  query: ChangeQuery,
  after: string | undefined,
  batches: AsyncGenerator<Batch>,
  signal: AbortSignal | undefined,
): AsyncGenerator<FeedEvent> {
  const unlessDown = <Value>(read: Promise<Value>) =>
    untilAborted(read, signal).catch((error) => {
      if (after === undefined && isStoreFault(error)) return undefined;
      throw error;
    });
  async function start(): Promise<LogPlace> {
    const log = await (await history.read(after === undefined ? query.appliances : [])).log();
    return {
      logId: log.id,
      sequence: after === undefined ? log.head : decodeLogCursor(after, log),
    };
  }
  let wake: () => void = () => undefined;
  const onNews = () => wake();
  const mirror = new Lookahead(batches, onNews);
  history.on('advanced', onNews);
  // A stream that is cut is not always asked for another event.
  const leave = () => history.off('advanced', onNews);
  signal?.addEventListener('abort', leave);
  try {
    mirror.advance();
    // What was missed can be given even before the lists have been read.
    if (after === undefined) await mirror.settled;
    if (mirror.failure) throw mirror.failure;
    let place = await unlessDown(start());
    let isOnLog = place !== undefined;
    yield { changes: [], place, lost: after === undefined ? mirror.batch?.lost : undefined };
    for (;;) {
      const woken = new Promise<void>((resolve) => (wake = resolve));
      const { batch, failure } = mirror;
      if (isOnLog && after === undefined && batch?.changes.some(({ isRecorded }) => isRecorded))
        isOnLog = (await unlessDown(getsRecorded(history, batch, signal))) === true;
      const read =
        isOnLog && place ? await unlessDown(readOn(history, query, place, batch)) : undefined;
      // A batch that came meanwhile may be older than some of these records.
      if (batch !== mirror.batch) continue;
      if (!read && batch?.changes.some(({ isRecorded }) => isRecorded)) isOnLog = false;
      const changes = read?.records.map((record) => ({ ...record, logId: read.place.logId })) ?? [];
      place = read?.place ?? place;
      const isDue = batch && !read?.hasMore;
      const others = isDue ? changesIn(batch, place, (each) => !isOnLog || !each.isRecorded) : [];
      if (changes.length + others.length > 0) yield { changes: [...changes, ...others], place };
      if (isDue && batch.lost?.length) yield { changes: [], place, lost: batch.lost };
      if (isDue) mirror.advance();
      else if (read?.hasMore) continue;
      else if (failure) throw failure;
      else await untilAborted(woken, signal);
    }
  } finally {
    leave();
    signal?.removeEventListener('abort', leave);
    // It may be waiting for a batch, and then ends with the request.
    batches.return(undefined).catch(() => undefined);
  }
}
