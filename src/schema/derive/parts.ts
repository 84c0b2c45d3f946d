import {
  type ArgumentNode,
  type DirectiveNode,
  type DocumentNode,
  type FieldNode,
  type GraphQLResolveInfo,
  Kind,
  type OperationDefinitionNode,
  valueFromASTUntyped,
  visit,
} from 'graphql';
import type { Row } from '../../asm/wire/value.js';
import { remember } from '../../base/remember.js';
import type { Parent } from './selection.js';

/** The executor goes through all the parts that are open for each error, and for each that it sends. */
const MAX_PARTS = 5000;
/** What a part costs where it is too late to do without it. */
const PART_COST = 10;
/** A list of scalars is taken to be this long. */
const SCALAR_ITEMS = 10;

type Path = GraphQLResolveInfo['path'];

const running = new WeakMap<OperationDefinitionNode, Parts>();

export const splitsAnswer = ({ name }: DirectiveNode) =>
  name.value === 'defer' || name.value === 'stream';

/**
 * Counts the parts of one answer before they are made. From the list that would make too many,
 * `@defer` and `@stream` are ignored, as their specification allows, and the values come in place.
 */
export class Parts {
  /** To be executed once. Its directives ask this object whether they hold. */
  readonly document: DocumentNode;
  #count = 0;
  readonly #directives = new Set<DirectiveNode>();
  readonly #defers = new Map<Parent, number>();
  /** How often a list's items are repeated, if the other lists in its place are as long. */
  readonly #repeats = new WeakMap<Path, number>();
  /** The deferred parts that have been counted for each place of a list. */
  readonly #expected = new Map<readonly FieldNode[], number>();

  constructor(document: DocumentNode, variables: Row) {
    this.document = visit(document, {
      Directive: {
        leave: (node, _key, _parent, _path, ancestors) => {
          if (!splitsAnswer(node)) return undefined;
          const isOnScalars =
            node.name.value === 'stream' && !(ancestors.at(-1) as Parent).selectionSet;
          return this.#whileFew(node, variables, isOnScalars ? SCALAR_ITEMS : 0);
        },
      },
    });
    for (const node of this.document.definitions)
      if (node.kind === Kind.OPERATION_DEFINITION) running.set(node, this);
  }

  /** Call with each list before the executor has it. Returns what its parts add to the cost. */
  static countList(length: number, info: GraphQLResolveInfo): number {
    const parts = running.get(info.operation);
    return parts ? parts.#countList(length, info) : 0;
  }

  #countList(length: number, info: GraphQLResolveInfo): number {
    const { fieldNodes, path } = info;
    const defers = fieldNodes.reduce((sum, node) => sum + this.#defersIn(node, info), 0);
    const expected = this.#expected.get(fieldNodes) ?? 0;
    // The executor reads `@defer` once for each place, so a place that has begun with it keeps it.
    if (this.#count > MAX_PARTS) return expected > 0 ? length * defers * PART_COST : 0;
    if (fieldNodes[0]?.directives?.some((node) => this.#directives.has(node)))
      this.#count += length;
    if (defers === 0) return 0;
    const repeats = length * this.#repeatsAbove(path.prev);
    this.#repeats.set(path, repeats);
    const more = Math.max(0, repeats * defers - expected);
    this.#count += more;
    if (this.#count <= MAX_PARTS) this.#expected.set(fieldNodes, expected + more);
    else if (expected > 0) return length * defers * PART_COST;
    return 0;
  }

  #repeatsAbove(path: Path | undefined): number {
    return path ? (this.#repeats.get(path) ?? this.#repeatsAbove(path.prev)) : 1;
  }

  #defersIn(parent: Parent | undefined, info: GraphQLResolveInfo): number {
    if (!parent?.selectionSet) return 0;
    const { selections } = parent.selectionSet;
    return remember(this.#defers, parent, () => {
      let count = 0;
      for (const node of selections) {
        if (node.kind !== Kind.FIELD && node.directives?.some((one) => this.#directives.has(one)))
          count += 1;
        const isSpread = node.kind === Kind.FRAGMENT_SPREAD;
        count += this.#defersIn(isSpread ? info.fragments[node.name.value] : node, info);
      }
      return count;
    });
  }

  /** The directive with an `if` that turns false. Each reading of it counts `parts`. */
  #whileFew(node: DirectiveNode, variables: Row, parts: number): DirectiveNode {
    const given = node.arguments?.find(({ name }) => name.value === 'if');
    if (given && valueFromASTUntyped(given.value, variables) === false) return node;
    const holds = () => {
      this.#count += parts;
      return this.#count <= MAX_PARTS;
    };
    const condition: ArgumentNode = {
      kind: Kind.ARGUMENT,
      name: { kind: Kind.NAME, value: 'if' },
      value: {
        kind: Kind.BOOLEAN,
        get value() {
          return holds();
        },
      },
    };
    const others = node.arguments?.filter((argument) => argument !== given) ?? [];
    const directive = { ...node, arguments: [...others, condition] };
    this.#directives.add(directive);
    return directive;
  }
}
