import { LRUCache } from 'lru-cache';
import type { ListExtensions, Resource } from './model/resource.js';
import { ASM, type Product } from './product.js';
import type { FilterProof, Profile } from './profile.js';

export type ColumnUse = 'filter' | 'sort' | 'omission';

export interface SortColumn {
  column: string;
  /** `doctor` saw this appliance order the column as the gateway does. */
  proven: boolean;
}

export interface CapabilityOptions {
  profile: Profile | undefined;
  maxBodyBytes: number;
}

/** One odd value can earn a 400, so a refusal is not held against a column for ever. */
const REFUSAL_MS = 60 * 60_000;
const CHUNK_BYTES = 16 * 1024 * 1024;
const CHUNK_ROWS = { min: 4, max: 2048 };

/** What is known of an appliance: from the evidence, from its profile, and from its answers. */
export class Capabilities {
  readonly #refused = new LRUCache<string, true>({ max: 1000, ttl: REFUSAL_MS });
  readonly #rowBytes = new Map<string, number>();
  readonly #chunkBytes: number;
  readonly #profile: Profile | undefined;

  constructor(
    { profile, maxBodyBytes }: CapabilityOptions,
    private readonly logins: { readonly product: Product | undefined },
  ) {
    this.#profile = profile;
    this.#chunkBytes = Math.min(CHUNK_BYTES, maxBodyBytes / 4);
  }

  /** ASM until a login shows otherwise. All that is sent to ASM, its successor takes too. */
  get product(): Product {
    return this.logins.product ?? ASM;
  }

  /** Whether the product can have such rows. It is known once any row has been read. */
  has({ path }: Resource): boolean {
    return this.product.serves('GET', path);
  }

  extensions(resource: Resource): ListExtensions {
    return resource.on?.[this.product.dialect] ?? {};
  }

  /** The documented columns, by our fields. */
  attested(resource: Resource, use: 'filterColumns' | 'sortColumns'): Record<string, string> {
    return { ...resource[use], ...this.extensions(resource)[use] };
  }

  filterColumn(resource: Resource, field: string): FilterProof | undefined {
    const attested =
      resource.filterColumns[field] ?? this.extensions(resource).filterColumns?.[field];
    const proof = this.#profile?.resources[resource.name]?.filter[field];
    const found: FilterProof | undefined =
      proof ??
      (attested ? { column: attested, operators: ['eq', 'co'], severalValues: false } : undefined);
    return found && !this.isRefused(resource, 'filter', found.column) ? found : undefined;
  }

  sortColumn(resource: Resource, field: string): SortColumn | undefined {
    const proof = this.#profile?.resources[resource.name]?.sort[field];
    const column = proof?.column ?? this.attested(resource, 'sortColumns')[field];
    if (!column || this.isRefused(resource, 'sort', column)) return undefined;
    return { column, proven: proof !== undefined };
  }

  noteRefusal(resource: Resource, use: ColumnUse, column: string): void {
    this.#refused.set(`${resource.path} ${use} ${column}`, true);
  }

  /** How many rows to ask for at once. It moves in coarse steps, so that concurrent scans ask alike. */
  chunkRows(resource: Resource, full: boolean, share = 1): number {
    const typical = (full && resource.abridged?.fullRowBytes) || resource.rowBytes;
    const rowBytes = this.#rowBytes.get(`${resource.path} ${full}`) ?? typical;
    const fits = (share * this.#chunkBytes) / rowBytes;
    const step = 2 ** Math.max(0, Math.floor(Math.log2(fits)) - 2);
    const rows = fits - (fits % step);
    return Math.max(CHUNK_ROWS.min, Math.min(CHUNK_ROWS.max, rows));
  }

  /** A handful of rows can show that rows are large, but not that all of them are small. */
  noteRowSize(resource: Resource, full: boolean, rows: number, bytes: number): void {
    const fits = this.#chunkBytes / (bytes / rows);
    const planned = this.chunkRows(resource, full);
    if (rows >= Math.min(100, planned / 2) || (rows >= CHUNK_ROWS.min && fits < planned)) {
      this.#rowBytes.set(`${resource.path} ${full}`, bytes / rows);
    }
  }

  isRefused(resource: Resource, use: ColumnUse, column: string): boolean {
    return this.#refused.has(`${resource.path} ${use} ${column}`);
  }
}
