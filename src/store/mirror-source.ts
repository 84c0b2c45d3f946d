import type { Resource } from '../asm/model/resource.js';
import type { Mirror } from './mirror.js';
import type { Reader } from './reader.js';
import type { RowList } from './row-list.js';
import type { ListKey, ListSource } from './source.js';

/** Gives a request the mirror's lists, and reads live what the mirror cannot give. */
export class MirrorSource implements ListSource {
  readonly #given = new Set<Resource>();

  constructor(
    private readonly reader: Reader,
    private readonly mirror: Mirror,
    private readonly live: ListSource,
  ) {}

  /** The mirror completes rows by id, so it has full ones even where ASM's list cannot. */
  keyOf(resource: Resource, full: boolean): ListKey {
    return { resource, full: full && resource.abridged !== undefined };
  }

  peek({ resource, full }: ListKey): RowList | undefined {
    return this.#give(this.mirror.peek(resource, full, this.reader.client));
  }

  async read(list: ListKey): Promise<RowList> {
    return (await this.load(list)) ?? this.live.read(list);
  }

  async load({ resource, full }: ListKey): Promise<RowList | undefined> {
    return this.#give(await this.mirror.load(resource, full, this.reader.client));
  }

  notePart({ resource, full }: ListKey, wasAll: boolean): void {
    this.mirror.notePart(resource, full, wasAll);
  }

  gaveKept(resource: Resource): boolean {
    return this.#given.has(resource);
  }

  #give(rows: RowList | undefined): RowList | undefined {
    if (rows) this.#given.add(rows.resource);
    return rows;
  }
}
