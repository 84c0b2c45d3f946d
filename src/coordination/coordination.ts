/** The right to edit one thing, which no one else has at the same time. */
export interface Lock {
  /** Rejects if the turn may have passed to another replica. */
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
  /** Tells the listener all that has happened until now. False if a write may have gone untold. */
  catchUp(): Promise<boolean> | true;
  /** Rejects if the others cannot be told. Call the result before the write is answered. */
  beginWrite(): Promise<(wasSent: boolean) => Promise<void>>;
  tellLogout(logout: Logout): Promise<void>;
}

export interface Tally {
  count: number;
  msLeft: number;
}

/** Limits across replicas. While they cannot be reached they allow everything, and each process's own hold. */
export interface SharedLimits {
  /** Waits for a place among the calls in flight, and gives the way to leave it. */
  takeSlot(signal: AbortSignal | undefined): Promise<() => void>;
  /** Adds to a count that starts again each minute. */
  tally(name: string, change: -1 | 0 | 1): Promise<Tally>;
}

/** What the replicas in front of one appliance have in common. */
export interface Coordination {
  locks: Locks;
  invalidations: Invalidations;
  /** A process that is alone needs none besides its own. */
  limits?: SharedLimits;
  records(limits: RecordLimits): Records;
  /** Until then it holds nothing open, so a start that fails leaves nothing behind. */
  open(): void;
  close(): Promise<void>;
}
