import type { AsmClient } from '../asm/client.js';
import type { Account } from '../asm/login.js';
import type { Row } from '../asm/wire/value.js';
import type { GatewayError } from '../base/errors.js';
import type { MaybePromise } from '../base/maybe-promise.js';
import type { Pace } from '../base/pace.js';
import type { Loaders } from '../loaders/loaders.js';
import type { History } from '../store/history/history.js';
import type { Rights } from './rights.js';

export interface AuditEntry {
  operation: string;
  /** The key of the appliance that it is for, if that is clear. */
  appliance?: string | undefined;
  target: string | null;
  /** `sending`, `done`, `dry run`, `refused`, or an error code. */
  outcome: string;
}

export interface Credentials extends Pick<Account, 'username' | 'password'> {
  domain?: string | null | undefined;
}

export interface IssuedToken {
  token: string;
  expiresAt: number;
}

export interface Viewer {
  name: string;
  rights: Rights;
  appliances: readonly string[];
  expiresAt: number | undefined;
}

export interface HistoryAccess {
  history: History;
  /** The past time that the request asks for. */
  at: number | undefined;
}

/** What passes between resolvers and the subscription or export that runs them. */
export interface StreamState {
  /** Whether the last event had errors, and so is worth another try. */
  lastEventFailed: boolean;
  /** The place from which a client that has this event can resume. */
  eventCursor?: string | undefined;
  feed?: Context['feed'];
}

/** How resolvers tell a request with `partial` that an appliance is slow or has failed. */
export interface Leeway {
  /** Has the operation run again without this appliance or, if it is a stream, go on without. */
  leaveOut(key: string): void;
  /** Notes that the answer waits for this appliance, so that it can be left out if it hangs. */
  waitFor(key: string, work: Promise<unknown>): void;
  /** Fails all that the request still waits for there. */
  giveUp(key: string, reason: Error): void;
}

/** What resolvers need of the request that they serve. */
export interface Context {
  /** Whether it stands for several appliances. What needs one, such as `loaders`, then fails. */
  readonly isSpanning: boolean;
  /** The key of its appliance. */
  readonly appliance: string;
  /** Whether it is for one appliance of a request that spans several. */
  readonly isAmongSeveral: boolean;
  /** A context for each appliance that it stands for, in their order. */
  readonly inScope: readonly Context[];
  /** `inScope` without the appliances that `partial` has left out. */
  readonly appliances: readonly Context[];
  readonly leeway?: Leeway | undefined;
  /** How long one appliance may be waited for, so that time is left to answer without it. */
  readonly patienceMs: number;
  /** The keys of the request's appliances in order, including any that `partial` has left out. */
  readonly askedKeys: readonly string[];
  /** The context of one of `appliances`. */
  on(key: string): Context;
  readonly loaders: Loaders;
  readonly pace: Pace;
  readonly rights: Rights;
  readonly hasHistory: boolean;
  /** Set if the request asks about a time before its appliance's history begins. */
  readonly pastRefusal: (() => Error) | undefined;
  /** The header with which a client of server-sent events reconnects. */
  readonly lastEventId: string | undefined;
  readonly stream: StreamState;
  /** Why no write of this request may be sent; absent if they all may. */
  readonly writeRefusal: GatewayError | undefined;
  /** The names of the variables that the request carries, declared or not. */
  readonly givenVariables: readonly string[];
  /** An answer that tells who is calling is kept for no one else. */
  readViewer(): Viewer;
  /** Fails for a caller who has no history to read. An answer that reads it is not kept. */
  readHistory(): HistoryAccess;
  /** Forgets what was read, after a write or for the next event. */
  discardReads(): void;
  /** Counts part of the answer towards the cost limit. `charging` calls it for every field. */
  charge(cost: number): void;
  /** The client with which to make a write, which it logs before it sends. */
  clientForWrite(write: Omit<AuditEntry, 'outcome'>): AsmClient;
  audit(entry: AuditEntry): void;
  logIn(credentials: Credentials): Promise<IssuedToken>;
  logOut(): Promise<void>;
  watch<Value>(
    topic: string,
    read: (loaders: Loaders) => MaybePromise<Value>,
  ): AsyncIterable<Value>;
  /** In an export, supplies the root connection's rows in place of a page. */
  readonly feed?:
    | ((listing: { stream(): AsyncIterable<Row[]> }, batchSize: number) => Promise<Row[]>)
    | undefined;
}
