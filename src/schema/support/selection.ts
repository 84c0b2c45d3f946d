import { type FieldNode, type GraphQLResolveInfo, Kind, type SelectionSetNode } from 'graphql';
import { remember } from '../../loaders/remember.js';

type Fragments = GraphQLResolveInfo['fragments'];

/** The fields selected below some fields, by name, with fragments opened. */
function children(parents: readonly FieldNode[], fragments: Fragments): Map<string, FieldNode[]> {
  const found = new Map<string, FieldNode[]>();
  const opened = new Set<string>();
  const visit = (set: SelectionSetNode | undefined) => {
    for (const node of set?.selections ?? []) {
      if (node.kind === Kind.FIELD) remember(found, node.name.value, () => []).push(node);
      else if (node.kind === Kind.INLINE_FRAGMENT) visit(node.selectionSet);
      else if (!opened.has(node.name.value)) {
        opened.add(node.name.value);
        visit(fragments[node.name.value]?.selectionSet);
      }
    }
  };
  for (const parent of parents) visit(parent.selectionSet);
  return found;
}

/** Whether the selection below the current field reaches a dotted path. */
export function selects({ fieldNodes, fragments }: GraphQLResolveInfo, path: string): boolean {
  const step = (nodes: readonly FieldNode[], name: string) =>
    children(nodes, fragments).get(name) ?? [];
  return path.split('.').reduce(step, fieldNodes).length > 0;
}

const widths = new WeakMap<object, number>();

/** How many fields are selected on each object of the current field. */
export function selectionWidth({ fieldNodes, fragments }: GraphQLResolveInfo): number {
  const key = fieldNodes[0] ?? fieldNodes;
  const width = widths.get(key) ?? [...children(fieldNodes, fragments).values()].flat().length;
  widths.set(key, width);
  return width;
}
