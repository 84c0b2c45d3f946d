import {
  type DocumentNode,
  type GraphQLSchema,
  getOperationAST,
  Kind,
  type SelectionSetNode,
} from 'graphql';
import { type CompiledQuery, compileQuery, isCompiledQuery } from 'graphql-jit';
import { LRUCache } from 'lru-cache';
import type { Settings } from '../../settings/definitions.js';
import { fragmentsIn } from '../limits/operation.js';

/** Compiling blocks the process, for a time that grows with the fields once fragments are opened. */
const MAX_FIELDS = 150;
/** A compiled field takes about 5 KB. */
export const MAX_KEPT_FIELDS = 6000;
/** Compiling may take this share of the time, and this long at a stretch. */
const TIME_SHARE = 0.05;
const BURST_MS = 150;
/** The compiler writes keys into its code, as names and as properties of plain objects. */
const isSafeKey = (key: string) => key.length <= 100 && !(key in Object.prototype);

/** The number of fields. Undefined if it is large, has directives (which the compiler gets wrong) or introspects. */
function compilableFields(document: DocumentNode): number | undefined {
  const fragments = fragmentsIn(document);
  let fields = 0;
  const fits = (set: SelectionSetNode | undefined): boolean =>
    (set?.selections ?? []).every((node) => {
      fields += 1;
      if (fields > MAX_FIELDS || node.directives?.length) return false;
      if (node.kind === Kind.FRAGMENT_SPREAD)
        return fits(fragments.get(node.name.value)?.selectionSet);
      if (node.kind === Kind.INLINE_FRAGMENT) return fits(node.selectionSet);
      const introspects = ['__schema', '__type'].includes(node.name.value);
      return !introspects && isSafeKey((node.alias ?? node.name).value) && fits(node.selectionSet);
    });
  return fits(getOperationAST(document)?.selectionSet) ? fields : undefined;
}

/** Compiled code keeps its document's text alive, so the text counts too. */
const charactersIn = ({ definitions: [first] }: DocumentNode) =>
  first?.loc?.source.body.length ?? 0;

/** Compiles the queries that come again, within bounds on the memory and the time that this takes. */
export class Compiler {
  readonly #kept = new LRUCache<DocumentNode, CompiledQuery['query']>({
    maxSize: MAX_KEPT_FIELDS,
    sizeCalculation: () => 1,
  });
  readonly #met = new WeakMap<DocumentNode, 'seen' | 'unfit'>();
  #creditMs = BURST_MS;
  #creditedAt = performance.now();

  constructor(private readonly mode: Settings['compile']) {}

  get keptFields(): number {
    return this.#kept.calculatedSize;
  }

  /** `document` is that of a prepared query. */
  codeFor(schema: GraphQLSchema, document: DocumentNode): CompiledQuery['query'] | undefined {
    const known = this.#kept.get(document);
    const met = this.#met.get(document);
    if (known || met === 'unfit' || this.mode === 'never') return known;
    this.#met.set(document, 'seen');
    if (this.mode === 'repeated' && !(met && this.#hasTime())) return undefined;
    const startedAt = performance.now();
    const fields = compilableFields(document);
    const size = (fields ?? Infinity) + Math.floor(charactersIn(document) / 50);
    const result = size <= MAX_KEPT_FIELDS / 10 ? compileQuery(schema, document) : undefined;
    this.#creditMs -= performance.now() - startedAt;
    if (!result || !isCompiledQuery(result)) {
      this.#met.set(document, 'unfit');
      return undefined;
    }
    this.#kept.set(document, result.query, { size });
    return result.query;
  }

  #hasTime(): boolean {
    const now = performance.now();
    this.#creditMs = Math.min(BURST_MS, this.#creditMs + (now - this.#creditedAt) * TIME_SHARE);
    this.#creditedAt = now;
    return this.#creditMs > 0;
  }
}
