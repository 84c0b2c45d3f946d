import type { Chunk, Collection } from '../asm/collection.js';
import { isScalar, type ScalarField } from '../asm/model/fields.js';
import { idOf } from '../asm/model/resource.js';
import type { QueryParameters } from '../asm/paths.js';
import type { Row } from '../asm/wire/value.js';
import { hasCode } from '../base/errors.js';
import { collect, readAll } from '../scan/read-all.js';

/** `not proven`: the data cannot tell. `wrong`: ASM answered, but not with what the scan shows. */
export type Verdict = 'proven' | 'not proven' | 'refused' | 'ignored' | 'wrong';

const unlessRefused = (error: unknown): 'refused' => {
  if (hasCode(error, 'ASM_ERROR')) return 'refused';
  throw error;
};

/** Tries query parameters on a list whose rows are all known. */
export class Trial {
  constructor(
    readonly list: Collection,
    readonly rows: Row[],
  ) {}

  idsOf(rows: readonly Row[]): string[] {
    return rows.map((row) => idOf(this.list.resource, row));
  }

  /** The scalar fields, each with the columns that might stand for it, the attested one first. */
  candidates(
    attested: Readonly<Record<string, string>>,
  ): { name: string; field: ScalarField; columns: string[] }[] {
    return Object.entries(this.list.resource.fields).flatMap(([name, field]) => {
      if (
        !isScalar(field) ||
        /^raw[A-Z]/.test(name) ||
        (field.kind === 'choice' && field.choices.grouped)
      )
        return [];
      // ASM calls the column of a templateName or a groupName just `name`.
      const own = name === 'name' || field.properties.length === 0 ? name : undefined;
      const columns = [attested[name], field.properties[0], own].filter(
        (column) => column !== undefined,
      );
      return { name, field, columns: [...new Set(columns)] };
    });
  }

  page(parameters: QueryParameters, offset: number, limit: number): Promise<Chunk | 'refused'> {
    return this.list.chunk({ parameters, full: false }, offset, limit).catch(unlessRefused);
  }

  /** Compares what some filters bring with the rows that they should. */
  async filter(filters: string[], expected: Row[], tolerated: Row[] = expected): Promise<Verdict> {
    if (expected.length === 0 || tolerated.length === this.rows.length) return 'not proven';
    const parameters = filters.map((text) => ['filter', text] as const);
    // One row more than is due shows an ignored filter, without reading the whole list again.
    const limit = Math.min(tolerated.length + 1, this.list.chunkRows(false));
    const first = await this.page(parameters, 0, limit);
    if (first === 'refused') return first;
    const allowed = new Set(this.idsOf(tolerated));
    const isAllowed = (rows: Row[]) => this.idsOf(rows).every((id) => allowed.has(id));
    if (!isAllowed(first.rows))
      return this.idsOf(first.rows).join() ===
        this.idsOf(this.rows.slice(0, first.rows.length)).join()
        ? 'ignored'
        : 'wrong';
    const rows = first.isLast
      ? first.rows
      : await collect(readAll(this.list, { parameters, full: false }));
    const found = new Set(this.idsOf(rows));
    return isAllowed(rows) && this.idsOf(expected).every((id) => found.has(id))
      ? 'proven'
      : 'wrong';
  }
}
