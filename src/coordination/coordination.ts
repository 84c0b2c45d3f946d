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
  /** Another replica has written to ASM, or may have. */
  onWrite(): void;
  onLogout(logout: Logout): void;
}

/** What replicas tell each other. */
export interface Invalidations {
  listen(listener: InvalidationListener): void;
  /** Passes all writes and logouts so far to the listener. False if a write may have been missed. */
  catchUp(): Promise<boolean> | true;
  /** Rejects if the others cannot be told. Call the result before the write is answered. */
  beginWrite(): Promise<(wasSent: boolean) => Promise<void>>;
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
export interface Coordination {
  locks: Locks;
  invalidations: Invalidations;
  /** Absent without Redis. */
  limits?: SharedLimits;
  records(limits: RecordLimits): Records;
  /** Until then it holds nothing open, so a start that fails leaves nothing behind. */
  open(): void;
  close(): Promise<void>;
}
