import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLNamedType,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  type InlineFragmentNode,
  isListType,
  isObjectType,
  Kind,
  type OperationDefinitionNode,
  type SelectionSetNode,
  valueFromASTUntyped,
} from 'graphql';
import type { Row } from '../../asm/wire/value.js';
import { remember } from '../../base/remember.js';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from '../../query/page.js';
import { isConnection } from '../../schema/derive/is-connection.js';
import type { Settings } from '../../settings/definitions.js';
import { overLimit } from '../../settings/read.js';

type Size = Record<'depth' | 'aliases' | 'cost' | 'conditions', number>;

// Assumed lengths of lists that have no page size. Real lengths are counted as they come.
const LINKED_ENTITIES = 10;
const EMBEDDED_OBJECTS = 2;
const INTROSPECTION_COST = 50_000;
/** Far above any input, and far below what would overflow the stack. */
const MAX_VARIABLE_DEPTH = 100;

export const fragmentsIn = (document: DocumentNode) =>
  new Map<string, FragmentDefinitionNode>(
    document.definitions.flatMap((node) =>
      node.kind === Kind.FRAGMENT_DEFINITION ? [[node.name.value, node]] : [],
    ),
  );

interface Nesting {
  objects: number;
  /** The deepest nesting of objects, and of lists. */
  depth: number;
  listDepth: number;
}

const FLAT: Nesting = { objects: 0, depth: 0, listDepth: 0 };
const ENDLESS: Nesting = { objects: Infinity, depth: Infinity, listDepth: Infinity };

/** A variable is measured once, however often it is used. */
function nestingOf(value: unknown, measured: Map<object, Nesting>, room: number): Nesting {
  if (typeof value !== 'object' || value === null) return FLAT;
  if (room === 0) return ENDLESS;
  return remember(measured, value, () => {
    const total = { ...FLAT };
    for (const item of Object.values(value)) {
      const { objects, depth, listDepth } = nestingOf(item, measured, room - 1);
      total.objects += objects;
      total.depth = Math.max(total.depth, depth);
      total.listDepth = Math.max(total.listDepth, listDepth);
    }
    return Array.isArray(value)
      ? { ...total, listDepth: total.listDepth + 1 }
      : { ...total, objects: total.objects + 1, depth: total.depth + 1 };
  });
}

/** What the operations of one request have used of its limits. */
export type Spent = Omit<Size, 'depth'>;

/** Refuses a valid operation that is too large, before any call to ASM. */
export function checkOperation(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
  given: Row,
  settings: Settings,
  spent: Spent = { aliases: 0, cost: 0, conditions: 0 },
): void {
  const measured = new Map<object, Nesting>();
  function countObjects(value: unknown, maxDepth: number): number {
    const { objects, depth, listDepth } = nestingOf(value, measured, maxDepth + MAX_VARIABLE_DEPTH);
    if (depth <= maxDepth && listDepth <= MAX_VARIABLE_DEPTH) return objects;
    throw overLimit(settings, 'maxFilterDepth', 'A filter or variable is nested too deeply');
  }
  countObjects(given, Math.max(MAX_VARIABLE_DEPTH, settings.maxFilterDepth + 1));
  const variables = { ...given };
  for (const { variable, defaultValue } of operation.variableDefinitions ?? []) {
    if (defaultValue && variables[variable.name.value] === undefined)
      variables[variable.name.value] = valueFromASTUntyped(defaultValue);
  }
  const fragments = fragmentsIn(document);
  const fragmentSizes = new Map<string, Size>();

  const argument = (field: FieldNode, name: string) => {
    const node = field.arguments?.find((candidate) => candidate.name.value === name);
    return node && valueFromASTUntyped(node.value, variables);
  };

  function pageSizeOf(field: FieldNode): number {
    const size = Number(argument(field, 'first') ?? argument(field, 'last') ?? DEFAULT_PAGE_SIZE);
    // A size that is out of range gets its own error.
    return size >= 1 && size <= MAX_PAGE_SIZE ? size : 1;
  }

  function rowsOf(
    field: FieldNode,
    parent: GraphQLNamedType | undefined,
    type: GraphQLNamedType,
    isList: boolean,
  ): number {
    if (type.name.endsWith('Connection') && isConnection(type)) return pageSizeOf(field);
    if (!isList || isConnection(parent)) return 1;
    if (type.name === 'SearchHit') return pageSizeOf(field);
    const ids = argument(field, 'ids');
    if (Array.isArray(ids)) return Math.min(ids.length, MAX_PAGE_SIZE);
    return isObjectType(type) && type.getInterfaces().length > 0
      ? LINKED_ENTITIES
      : EMBEDDED_OBJECTS;
  }

  function sizeOfField(field: FieldNode, parent: GraphQLNamedType | undefined): Size {
    const name = field.name.value;
    const aliases = field.alias ? 1 : 0;
    if (!field.selectionSet) return { depth: 1, aliases, cost: 1, conditions: 0 };
    const fieldType = isObjectType(parent) ? parent.getFields()[name]?.type : undefined;
    const type = fieldType && getNamedType(fieldType);
    const inner = sizeOf(field.selectionSet, type);
    // Validation bounds the depth of introspection by a rule of its own.
    if (name.startsWith('__')) {
      const cost = name === '__schema' ? INTROSPECTION_COST : inner.cost;
      return { depth: 1, aliases: aliases + inner.aliases, cost, conditions: 0 };
    }
    const conditions = countObjects(argument(field, 'filter'), settings.maxFilterDepth);
    const rows = type ? rowsOf(field, parent, type, isListType(getNullableType(fieldType))) : 1;
    return {
      depth: 1 + inner.depth,
      aliases: aliases + inner.aliases,
      cost: 1 + rows * inner.cost,
      conditions: conditions + inner.conditions,
    };
  }

  function sizeOf(set: SelectionSetNode | undefined, parent: GraphQLNamedType | undefined): Size {
    const total = { depth: 0, aliases: 0, cost: 0, conditions: 0 };
    const typed = (node: FragmentDefinitionNode | InlineFragmentNode | undefined) =>
      sizeOf(
        node?.selectionSet,
        node?.typeCondition ? schema.getType(node.typeCondition.name.value) : parent,
      );
    for (const node of set?.selections ?? []) {
      let size: Size;
      if (node.kind === Kind.FIELD) size = sizeOfField(node, parent);
      else if (node.kind === Kind.INLINE_FRAGMENT) size = typed(node);
      else
        size = remember(fragmentSizes, node.name.value, () =>
          typed(fragments.get(node.name.value)),
        );
      total.depth = Math.max(total.depth, size.depth);
      total.aliases += size.aliases;
      total.cost += size.cost;
      total.conditions += size.conditions;
    }
    return total;
  }

  const { depth, ...own } = sizeOf(
    operation.selectionSet,
    schema.getRootType(operation.operation) ?? undefined,
  );
  for (const name of ['aliases', 'cost', 'conditions'] as const) spent[name] += own[name];
  const { aliases, cost, conditions } = spent;
  if (depth > settings.maxDepth)
    throw overLimit(settings, 'maxDepth', `The operation has a depth of ${depth}`);
  if (aliases > settings.maxAliases)
    throw overLimit(settings, 'maxAliases', `The operation has ${aliases} aliases`);
  if (conditions > settings.maxFilterConditions)
    throw overLimit(settings, 'maxFilterConditions', `The filters hold ${conditions} objects`);
  if (cost > settings.maxCost) {
    throw overLimit(
      settings,
      'maxCost',
      `The operation has an estimated cost of ${cost} values. Ask for smaller pages or fewer fields`,
    );
  }
}
