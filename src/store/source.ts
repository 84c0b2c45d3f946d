import type { Resource } from '../asm/model/resource.js';
import type { Row } from '../asm/wire/value.js';
import type { MaybePromise } from '../base/maybe-promise.js';
import type { RowList } from './row-list.js';

export interface ListKey {
  resource: Resource;
  /** Whether its rows have the parts that ASM's lists leave out. */
  full: boolean;
}

/** Whether a call for full rows differs from a plain one. */
export const asksForMore = ({ abridged }: Resource, full: boolean) =>
  full && abridged !== undefined && abridged.parameters.length > 0;

/** Names the contents of some lists, and keeps none of their rows alive. */
export type Versions = readonly { key: ListKey; id: number }[];

/** Where one request's lists come from. It is chosen once: live, the mirror, or the past. */
export interface ListSource {
  /** Asking for full rows gives the same key as not asking, where it makes no difference. */
  keyOf(resource: Resource, full: boolean): ListKey;
  /** The list, if it can be had without being read. */
  peek(list: ListKey): MaybePromise<RowList> | undefined;
  read(list: ListKey): Promise<RowList>;
  /** Its rows as they come. `readLive` is for a list that is not to be kept. */
  stream(list: ListKey, readLive: () => AsyncIterable<Row[]>): AsyncIterable<Row[]>;
  /** Told of a page or look-up that was read live, which may show that the list is worth keeping. */
  notePart(list: ListKey, wasAll: boolean): void;
  /** Whether rows that it gave may have been read before the request began. */
  gaveKept(resource: Resource): boolean;
  /** What the request has read, if all of it came from snapshots. */
  versionsRead(): Versions | undefined;
  /** Whether the request would now read just these. If so, they count as read, for its age. */
  pinVersions(versions: Versions): boolean;
}
