import type { Resource } from '../asm/model/resource.js';
import type { MaybePromise } from '../base/maybe-promise.js';
import type { RowList } from './row-list.js';

export interface ListKey {
  resource: Resource;
  /** Whether its rows have the parts that ASM's lists leave out. */
  full: boolean;
}

/** Where one request's lists come from. It is chosen once: live, or the mirror. */
export interface ListSource {
  /** Asking for full rows gives the same key as not asking, where it makes no difference. */
  keyOf(resource: Resource, full: boolean): ListKey;
  /** The list, if it can be had without being read. */
  peek(list: ListKey): MaybePromise<RowList> | undefined;
  read(list: ListKey): Promise<RowList>;
  /** The list, if it is kept or is to be. Otherwise the caller reads it, and need not hold it all. */
  load(list: ListKey): Promise<RowList | undefined>;
  /** Told of a page or look-up that was read live, which may show that the list is worth keeping. */
  notePart(list: ListKey, wasAll: boolean): void;
  /** Whether rows that it gave may have been read before the request began. */
  gaveKept(resource: Resource): boolean;
}
