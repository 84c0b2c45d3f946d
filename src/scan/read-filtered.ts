import type { Collection } from '../asm/collection.js';
import type { Row } from '../asm/wire/value.js';
import { hasStatus } from '../base/errors.js';
import { readScalar } from '../query/filter.js';
import { filterParameters, type Term } from '../query/terms.js';
import { collect, readAll } from './read-all.js';

const MAX_VALUE_PROBES = 6;

const probe = (list: Collection, term: Term) =>
  list.chunk({ parameters: filterParameters([term]), full: false }, 0, 1);

/** Whether the rows prove that ASM understood a term. If it did not, matches may be missing. */
async function settlesDoubt(list: Collection, term: Term, rows: Row[]): Promise<boolean> {
  const found = new Set(rows.map((row) => readScalar(term.field, row)));
  if (term.doubt === 'spelling') return term.values.every((value) => found.has(value));
  const fold = (value: unknown) => String(value).toLowerCase();
  const [first, ...others] = term.values;
  // ASM may use only the first value. A match of another disproves that, unless only their case differs.
  if (others.some((value) => found.has(value) && fold(value) !== fold(first))) return true;
  if (others.length > MAX_VALUE_PROBES) return false;
  const alone = term.spellings.slice(1).map((text) => probe(list, { ...term, spellings: [text] }));
  return (await Promise.all(alone)).every((chunk) => chunk.rows.length === 0);
}

async function refusedAmong(list: Collection, terms: readonly Term[]): Promise<readonly Term[]> {
  if (terms.length === 1) return terms;
  const results = await Promise.allSettled(terms.map((term) => probe(list, term)));
  return terms.filter((_, index) => {
    const result = results[index];
    return result?.status === 'rejected' && hasStatus(result.reason, 400);
  });
}

/**
 * A superset of the rows that meet the terms. Terms that ASM refuses, or may have misread, are
 * left out, and `everything` stands in once none is left.
 */
export async function* readFiltered(
  list: Collection,
  terms: readonly Term[],
  full: boolean,
  everything: () => AsyncIterable<Row[]>,
): AsyncGenerator<Row[]> {
  if (terms.length === 0) return yield* everything();
  const chunks = readAll(list, { parameters: filterParameters(terms), full });
  const doubtful = terms.find((term) => term.doubt);
  let refused: readonly Term[] = [];
  let rest = terms.filter((term) => term !== doubtful);
  let hasYielded = false;
  try {
    if (!doubtful) {
      for await (const rows of chunks) {
        hasYielded = true;
        yield rows;
      }
      return;
    }
    const rows = await collect(chunks);
    if (await settlesDoubt(list, doubtful, rows)) return yield rows;
  } catch (error) {
    if (hasYielded || !hasStatus(error, 400, 414)) throw error;
    if (hasStatus(error, 400)) refused = await refusedAmong(list, terms);
    rest = refused.length > 0 ? terms.filter((term) => !refused.includes(term)) : [];
  }
  yield* readFiltered(list, rest, full, everything);
  // The list could be read without these columns, so the 400 was about them.
  for (const { column } of refused) list.capabilities.noteRefusal(list.resource, 'filter', column);
}
