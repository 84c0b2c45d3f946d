import {
  type FieldNode,
  GraphQLIncludeDirective,
  type GraphQLResolveInfo,
  GraphQLSkipDirective,
  getDirectiveValues,
  Kind,
  type SelectionSetNode,
} from 'graphql';
import { remember } from '../../base/remember.js';

export type Scope = Pick<GraphQLResolveInfo, 'fragments' | 'variableValues'>;
export type Parent = { selectionSet?: SelectionSetNode | undefined };

/** The fields that will be in the answer below some fields, by their keys there. */
export function selectedFields(
  parents: readonly Parent[],
  { fragments, variableValues }: Scope,
): Map<string, FieldNode[]> {
  const found = new Map<string, FieldNode[]>();
  const opened = new Set<string>();
  const visit = (parent: Parent | undefined) => {
    for (const node of parent?.selectionSet?.selections ?? []) {
      if (getDirectiveValues(GraphQLSkipDirective, node, variableValues)?.if === true) continue;
      if (getDirectiveValues(GraphQLIncludeDirective, node, variableValues)?.if === false) continue;
      if (node.kind === Kind.FIELD)
        remember(found, (node.alias ?? node.name).value, () => []).push(node);
      else if (node.kind === Kind.INLINE_FRAGMENT) visit(node);
      else if (!opened.has(node.name.value)) {
        opened.add(node.name.value);
        visit(fragments[node.name.value]);
      }
    }
  };
  parents.forEach(visit);
  return found;
}

export const fieldsNamed = (name: string, parents: readonly Parent[], scope: Scope) =>
  [...selectedFields(parents, scope).values()].flat().filter((node) => node.name.value === name);

/** Whether the selection below the current field reaches a dotted path. */
export const selects = (info: GraphQLResolveInfo, path: string) =>
  path.split('.').reduce((nodes, name) => fieldsNamed(name, nodes, info), info.fieldNodes).length >
  0;

const widths = new WeakMap<object, number>();

/** How many fields are selected on each object of the current field. */
export function selectionWidth(info: GraphQLResolveInfo): number {
  const key = info.fieldNodes[0] ?? info.fieldNodes;
  const width = widths.get(key) ?? selectedFields(info.fieldNodes, info).size;
  widths.set(key, width);
  return width;
}
