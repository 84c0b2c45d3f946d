import type { Change, Tally } from './tally.js';

/** The right to edit one thing, which no one else has at the same time. */
export interface Lock {
  /** Rejects if the lock may have passed to another replica. */
  confirm(): Promise<void>;
  release(): Promise<void>;
}

export interface Locks {
  take(name: string, signal: AbortSignal | undefined): Promise<Lock>;
}

export interface RecordLimits {
  ttlMs: number;
  maxCount: number;
  maxBytes: number;
}

/** Texts that are kept for a fixed time. A full store takes no more, and forgets none early. */
export interface Records {
  get(key: string): Promise<string | undefined>;
  add(key: string, value: string): Promise<'added' | 'exists' | 'full'>;
  /** Replaces or removes the value `from`. It never rejects: what cannot be done now is done later. */
  replace(key: string, from: string, to: string | undefined): Promise<void>;
}

export interface Logout {
  tokenId: string;
  expiresAt: number;
}

export interface InvalidationListener {
  /** Another replica has written to ASM. If `touched` is absent or empty, anything may have changed. */
  onWrite?(touched?: string): void;
  /** A write may go unheard for now. `onWrite` follows, once, when that is over. */
  onDoubt?(): void;
  onLogout?(logout: Logout): void;
}

/** Call it before the write is answered, and without `touched` if the write changed nothing. */
export type EndWrite = (touched: string | undefined) => Promise<void>;

/** What replicas tell each other. What a write touched is text that only they read. */
export interface Invalidations {
  listen(listener: InvalidationListener): void;
  /** Passes all writes and logouts so far to the listener. False if a write may have been missed. */
  catchUp(): Promise<boolean> | true;
  /** Rejects if the others cannot be told. */
  beginWrite(): Promise<EndWrite>;
  /** Tells the others as a write would. It never rejects: what cannot be told now is told later. */
  announce(touched: string): Promise<void>;
  tellLogout(logout: Logout): Promise<void>;
}

/** Limits across replicas. While Redis is down they allow everything, and only each process's own limits apply. */
export interface SharedLimits {
  /** Waits for a slot among the calls in flight. The returned function frees it. */
  takeSlot(signal: AbortSignal | undefined): Promise<() => void>;
  /** Adds to a count that starts again each minute. */
  tally(name: string, change: Change): Promise<Tally>;
}

/** What the replicas in front of one appliance have in common. */
export interface ApplianceCoordination {
  locks: Locks;
  invalidations: Invalidations;
  /** Absent without Redis. */
  limits?: SharedLimits;
}

export interface ApplianceScope {
  /** Begins the names of its locks, slots and writes. Empty for those that the gateway has itself. */
  prefix: string;
  maxCallsInFlight: number;
  callTimeoutMs: number;
}

/** What the replicas of one gateway have in common. */
export interface Coordination extends ApplianceCoordination {
  of(scope: ApplianceScope): ApplianceCoordination;
  records(limits: RecordLimits): Records;
  /** Until then it holds nothing open, so a start that fails leaves nothing behind. */
  open(): void;
  close(): Promise<void>;
}
