/** A list of one appliance. `type` is the name of its resource. */
export interface ListName {
  appliance: string;
  type: string;
}

/** How far a list has been recorded. Times here and below are epoch milliseconds. */
export interface ListState extends ListName {
  /** The earliest time that can be answered for: its baseline, or where pruning has got to. */
  since: number;
  /** When its latest reading began. */
  readAt: number;
  /** The last commit that changed anything in it. Revisions rise over all lists. */
  revision: number;
}

/** A list at a past time. */
export interface PastList extends ListName {
  since: number;
  /** Its last revision by then. Null before its `since`. */
  revision: number | null;
}

/** An appliance whose history is kept. */
export interface KeptAppliance {
  key: string;
  origin: string;
  /** The origin that it had before, under which its history may still be. */
  previousOrigin?: string | undefined;
}

/** One row, as it stood from one commit until another. */
export interface RowVersion {
  refId: string;
  /** The commit that wrote `body`. */
  revision: number;
  /** The masked row as JSON, with the volatile values that it first had. */
  body: string;
  /** Later volatile values as JSON, overwritten in place, and when they first and last changed. */
  volatile: { values: string; firstChangedAt: number; lastChangedAt: number } | null;
}

export interface ValueChange {
  /** Such as `health` or `firmware[BIOS.Setup.1-1].version`. */
  path: string;
  before: unknown;
  after: unknown;
}

/** A write through the gateway. */
export interface RecordedWrite {
  caller: string;
  operation: string;
  requestId: string;
}

export interface ChangeRecord extends ListName {
  /** Its place in the log of all lists. It rises in the order of commits, and is never reused. */
  sequence: number;
  refId: string;
  name: string | null;
  kind: 'ADDED' | 'CHANGED' | 'REMOVED';
  /** It happened between these two. */
  notBefore: number;
  seenAt: number;
  fields: readonly string[];
  values: readonly ValueChange[];
  write: RecordedWrite | null;
}

/** A span in which a list was not recorded. `to` is null while it lasts. */
export interface Gap extends ListName {
  from: number;
  to: number | null;
  reason: string;
}

/** What one reading adds. It is stored whole or not at all. */
export interface Commit {
  list: ListName;
  readAt: number;
  /** From when its rows count. It never goes back within a list. */
  seenAt: number;
  /** New versions, in small batches, so that a baseline is never all in memory as text. */
  rows: AsyncIterable<{ refId: string; body: string }[]>;
  volatile: readonly { refId: string; values: string }[];
  removed: readonly string[];
  /** All ids in ASM's order, if that differs from the stored one. */
  order: readonly string[] | undefined;
  changes: readonly Omit<ChangeRecord, 'sequence' | keyof ListName>[];
  /** The gap that this reading ends. */
  gap: Pick<Gap, 'from' | 'reason'> | undefined;
}

/** Narrows the log by what has an index. Bounds on `sequence` are exclusive, those on time inclusive. */
export interface ChangeQuery {
  after?: number | undefined;
  before?: number | undefined;
  appliances?: readonly string[] | undefined;
  types?: readonly string[] | undefined;
  kinds?: readonly ChangeRecord['kind'][] | undefined;
  refIds?: readonly string[] | undefined;
  seenFrom?: number | undefined;
  seenTo?: number | undefined;
}

export interface LogState {
  /** Made with the store, so that a cursor of another one is known for what it is. */
  id: string;
  /** The last sequence given out; 0 before the first. */
  head: number;
  /** Records up to this sequence have been pruned. */
  prunedThrough: number;
}

/** A write that has not yet been matched to a change. Any replica may add one. */
export interface PendingWrite extends RecordedWrite {
  appliance: string;
  /** When ASM answered it, or when a reading showed its change, if that came first. */
  doneAt: number;
  /** The rows that it was aimed at. */
  targets: readonly { type: string; refId: string }[];
}

/** What a write may have changed. Any replica may add one. */
export interface StoredTouch {
  appliance: string;
  id: string;
  /** A reading that began then or later has the write. */
  certainFrom: number;
  touched: string;
}

/**
 * The history on disk, whatever the engine. It knows nothing of resources. Every failure is
 * `ASM_UNAVAILABLE` with the cause `STORE`, and a later call tries to connect again.
 */
export interface Archive {
  /** Migrates, and ties each key to its origin. A newer format or another origin is an `ArchiveRefused`. */
  open(appliances: readonly KeptAppliance[]): Promise<void>;
  /** Becomes the one writer if there is none, and says whether this process is it. */
  lead(): Promise<boolean>;
  close(): Promise<void>;

  /** Only for the writer. It gives the list's new state, and the records with their sequences. */
  commit(commit: Commit): Promise<{ state: ListState; changes: ChangeRecord[] }>;
  /** Only for the writer. Opens a gap, unless the list has an open one. The next reading ends it. */
  openGap(gap: Omit<Gap, 'to'>): Promise<void>;
  /**
   * Only for the writer. Removes what ended before a time, with each appliance that it was not opened
   * for and that was last read before then, and then the oldest until it fits.
   */
  prune(limits: { before: number; maxBytes: number }): Promise<void>;
  /** Copies a SQLite file to one beside it, while it is in use, and gives the path of the copy. */
  backUp(): Promise<string>;

  lists(): Promise<ListState[]>;
  gaps(): Promise<Gap[]>;
  log(): Promise<LogState>;
  bytes(): Promise<number>;
  listsAt(at: number): Promise<PastList[]>;
  /** The ids at a revision, in ASM's order. */
  order(list: ListName, revision: number): Promise<string[]>;
  /**
   * The rows at a revision, in small batches and in no order. With `differingFrom`, an earlier or
   * later revision, only those that are not the same there, volatile values included.
   */
  rows(list: ListName, revision: number, differingFrom?: number): AsyncIterable<RowVersion[]>;
  /** The rows as these changes left them or, for a removal, as it found them. */
  rowsOf(changes: readonly ChangeRecord[]): Promise<(RowVersion | undefined)[]>;
  changes(query: ChangeQuery, limit: number, newestFirst?: boolean): Promise<ChangeRecord[]>;
  countChanges(query: ChangeQuery): Promise<number>;

  addWrite(write: PendingWrite): Promise<void>;
  writesSince(appliance: string, doneAt: number): Promise<PendingWrite[]>;
  addTouch(touch: StoredTouch): Promise<void>;
  touchesSince(appliance: string, certainFrom: number): Promise<StoredTouch[]>;

  /** Small texts by name, such as a webhook's cursor or what is known of an appliance. */
  note(name: string): Promise<string | undefined>;
  setNote(name: string, text: string): Promise<void>;
}

/** The store is not ours to use, and trying again will not help. */
export class ArchiveRefused extends Error {}
