import { Collection } from '../../asm/collection.js';
import type { Resource } from '../../asm/model/resource.js';
import type { Row } from '../../asm/wire/value.js';
import { badInput } from '../../base/errors.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import { collect, readAll } from '../../scan/read-all.js';
import type { Reader } from '../reader.js';
import { RowList } from '../row-list.js';
import type { ListKey, ListSource, Versions } from '../source.js';
import type { Past } from './past.js';
import type { PastLists } from './past-lists.js';

/** Gives a request the lists as they were. Its client refuses every call, so nothing else answers. */
export class PastSource implements ListSource {
  constructor(
    private readonly reader: Reader,
    private readonly past: Past,
    private readonly lists: PastLists,
  ) {}

  /** Only the fullest form of a list is stored. */
  keyOf(resource: Resource): ListKey {
    return { resource, full: resource.abridged !== undefined };
  }

  peek({ resource }: ListKey): MaybePromise<RowList> | undefined {
    if (this.past.refusal) return Promise.reject(this.past.refusal());
    const list = this.past.lists.get(resource.name);
    if (!list) return undefined;
    const { since, revision } = list;
    if (revision !== null) return this.lists.get(this.past, resource, revision, this.reader);
    const begin = new Date(since).toISOString();
    return Promise.reject(badInput(`The history of ${resource.name} begins at ${begin}.`));
  }

  async read(key: ListKey): Promise<RowList> {
    const stored = this.peek(key);
    if (stored) return stored;
    // A list that the product lacks needs no call, and answers as in the present. Any other fails.
    const { client, pace } = this.reader;
    const chunks = readAll(new Collection(client, key.resource), { parameters: [], full: false });
    return RowList.of(key.resource, await collect(chunks), pace);
  }

  async *stream(key: ListKey): AsyncGenerator<Row[]> {
    yield (await this.read(key)).toArray();
  }

  notePart(): void {}

  /** No miss is checked against ASM. */
  gaveKept(): boolean {
    return false;
  }

  /** The past's revisions are part of a kept answer's key, and they never change. */
  versionsRead(): Versions {
    return [];
  }

  pinVersions(): boolean {
    return true;
  }
}
