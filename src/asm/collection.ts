import { hasCode, hasStatus } from '../base/errors.js';
import type { AsmClient } from './client.js';
import { idOf, type OptionalPart, type Resource } from './model/resource.js';
import { pathTo, type QueryParameters } from './paths.js';
import { itemRow, listRows } from './wire/lists.js';
import { asList, type Row, unwrapScalar } from './wire/value.js';

/** One reply to a list call. */
export interface Chunk {
  rows: Row[];
  /** Whether the list is known to end here. */
  isLast: boolean;
  total: number | null;
}

export interface ListSpec {
  parameters: QueryParameters;
  /** Ask for rows that are not abridged. */
  full: boolean;
  /** All the fields and links that will be read of the rows, if known. Others may then be left out. */
  uses?: readonly string[] | undefined;
}

/** No maximum is documented, so a short page of a round length may be a cap and not the end. */
const LIKELY_CAPS = new Set([
  10, 20, 25, 30, 40, 50, 100, 128, 200, 250, 256, 500, 512, 1000, 1024, 2000,
]);

const readByItself = new WeakSet<Row>();
const partial = new WeakSet<Row>();

/** Whether a row was read for some `uses` only, and so must not stand in for the entity elsewhere. */
export const isPartial = (row: Row) => partial.has(row);

export function isFull({ abridged }: Resource, row: Row): boolean {
  return (
    !abridged || abridged.looksFull(row) || (readByItself.has(row) && !abridged.itemMayBeAbridged)
  );
}

/** The calls that read one resource. */
export class Collection {
  /** Whether to abridge the rows of a list that ASM sent whole without being asked to. */
  protected readonly abridges: boolean = false;

  constructor(
    readonly client: AsmClient,
    readonly resource: Resource,
  ) {}

  get capabilities() {
    return this.client.appliance.capabilities;
  }

  chunkRows(full: boolean): number {
    return this.capabilities.chunkRows(this.resource, full);
  }

  async chunk(spec: ListSpec, offset: number, limit: number): Promise<Chunk> {
    const { client, resource, capabilities } = this;
    // Only a login shows which parameters there are.
    if (!client.appliance.sessions.product) await client.login();
    const spared = this.#sparedBy(spec);
    try {
      return await this.#chunkWithout(spared, spec, offset, limit);
    } catch (error) {
      if (spared.length === 0 || !hasStatus(error, 400)) throw error;
      const chunk = await this.#chunkWithout([], spec, offset, limit);
      for (const { parameter } of spared) capabilities.noteRefusal(resource, 'omission', parameter);
      return chunk;
    }
  }

  /** What a GET by id gives, with the lists that it leaves empty taken from the row in the list. */
  async fullItem(id: string, listed: Row | undefined): Promise<Row | null> {
    const item = await this.item(id);
    if (!item || !listed || !this.resource.abridged?.itemMayBeAbridged) return item;
    const missed = Object.entries(listed).filter(([name]) => asList(item[name]).length === 0);
    return { ...item, ...Object.fromEntries(missed) };
  }

  /** Null if there is no such item. */
  async item(id: string): Promise<Row | null> {
    const { resource } = this;
    const { below } = this.capabilities.extensions(resource);
    if (below) return below.rowOf(id, await this.#at(pathTo(below.parent.path, id) + below.path));
    const row = await this.#at(pathTo(resource.path, id));
    // ASM may read an id loosely, as `01` for 1.
    if (!row || idOf(resource, row) !== id) return null;
    readByItself.add(row);
    return row;
  }

  /** Null where ASM has no count, or gives none that can be read: its form is partly inferred. */
  async count(): Promise<number | null> {
    if (!this.resource.hasCount) return null;
    try {
      const { document } = await this.client.get(`${this.resource.path}/count`);
      const text = String(unwrapScalar(document.value)).trim();
      return /^\d+$/.test(text) ? Number(text) : null;
    } catch (error) {
      if (hasStatus(error, 400, 404, 405, 406) || hasCode(error, 'ASM_BAD_RESPONSE')) return null;
      throw error;
    }
  }

  async #at(path: string): Promise<Row | null> {
    try {
      return itemRow((await this.client.get(path)).document);
    } catch (error) {
      if (hasStatus(error, ...this.resource.absentStatuses)) return null;
      throw error;
    }
  }

  /** The optional parts that nothing will read. What is not known to do without a part needs it. */
  #sparedBy({ uses, full }: ListSpec): OptionalPart[] {
    const { resource, capabilities } = this;
    const { optionalParts = [], linkReads = {} } = capabilities.extensions(resource);
    const needs =
      ({ properties }: OptionalPart) =>
      (name: string) => {
        const read = linkReads[name] ?? resource.fields[name]?.properties ?? [];
        return read.length === 0 || read.some((property) => properties.includes(property));
      };
    const named = full ? undefined : uses?.filter((name) => name !== 'id' && name !== '__typename');
    return optionalParts.filter(
      (part) =>
        !capabilities.isRefused(resource, 'omission', part.parameter) &&
        (part.properties.length === 0 || (named !== undefined && !named.some(needs(part)))),
    );
  }

  async #chunkWithout(
    spared: OptionalPart[],
    { parameters, full }: ListSpec,
    offset: number,
    limit: number,
  ): Promise<Chunk> {
    const { resource, capabilities } = this;
    const forFull = [
      resource.abridged?.parameters,
      capabilities.extensions(resource).fullParameters,
    ];
    const abridge = this.abridges && !full ? resource.abridged?.abridge : undefined;
    const paging: QueryParameters = [
      ['offset', String(offset)],
      ['limit', String(limit)],
    ];
    const query = [
      ...parameters,
      ...(full ? forFull.flatMap((more) => more ?? []) : []),
      ...spared.map(({ parameter }) => [parameter, 'false'] as const),
      ...(resource.paged ? paging : []),
    ];
    try {
      const { document, bytes, total } = await this.client.get(
        resource.path,
        query,
        abridge ? 'summary' : 'data',
      );
      const rows = listRows(document);
      // A row that kept some of its parameters would pass for whole.
      if (abridge) rows.forEach(abridge);
      if (spared.some(({ properties }) => properties.length > 0))
        for (const row of rows) partial.add(row);
      else if (rows.length > 0) capabilities.noteRowSize(resource, full, rows.length, bytes);
      const hasMore = total !== null && offset + rows.length < total;
      const isShort = rows.length < limit && !LIKELY_CAPS.has(rows.length);
      return { rows, total, isLast: !resource.paged || (isShort && !hasMore) };
    } catch (error) {
      if (resource.emptyIs404 && hasStatus(error, 404)) return { rows: [], isLast: true, total: 0 };
      throw error;
    }
  }
}
