import type { EventEmitter } from 'node:events';
import type { Archive } from './archive.js';

/** The leader reads the appliances, records and delivers. Without a usable store there is no role. */
export type Role = 'leader' | 'follower' | 'none';

export interface Events {
  /** The archive has newer readings or records, by this process or by the leader. */
  advanced: [];
  /** `role` has changed. */
  role: [];
  /** `failure` has come or gone. */
  health: [];
  /** A reading could not be recorded, and not for a fault of the store. */
  fault: [error: Error];
  /** At start, a stored list could not be loaded, so it is read from ASM. Without `type`, none could. */
  notRestored: [what: { appliance: string; type?: string }, error: Error];
}

/** What a recorder needs of the history that it is part of. */
export interface Host extends EventEmitter<Events> {
  readonly archive: Archive;
  readonly role: Role;
  readonly isLeader: boolean;
  readonly failure: Error | undefined;
  readonly signal: AbortSignal;
  inTurn<Result>(job: () => Promise<Result>): Promise<Result>;
  noteHealth(): void;
}
