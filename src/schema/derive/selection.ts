import {
  type FieldNode,
  GraphQLIncludeDirective,
  type GraphQLResolveInfo,
  GraphQLSkipDirective,
  getDirectiveValues,
  Kind,
  type SelectionSetNode,
} from 'graphql';
import { toError } from '../../base/errors.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import { onceFor, remember, rememberResult } from '../../base/remember.js';
import type { Loaders } from '../../loaders/loaders.js';

export type Scope = Pick<GraphQLResolveInfo, 'fragments' | 'variableValues'>;
export type Parent = { selectionSet?: SelectionSetNode | undefined };

/** The fields selected below `parents`, by response key, with fragments and directives applied. */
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

const fieldsAt = (info: GraphQLResolveInfo, path: string) =>
  path.split('.').reduce((nodes, name) => fieldsNamed(name, nodes, info), info.fieldNodes);

/** Whether the selection below the current field reaches a dotted path. */
export const selects = (info: GraphQLResolveInfo, path: string) => fieldsAt(info, path).length > 0;

/** The names of the fields that are selected at the end of such a path. */
export const namesBelow = (info: GraphQLResolveInfo, path: string) =>
  [...selectedFields(fieldsAt(info, path), info).values()].flat().map(({ name }) => name.value);

/**
 * Works something out once for a field of an operation, where its resolver runs for each parent row.
 * The result outlives a write in the same operation, so data that it keeps belongs in a `dataMemo`.
 */
export function oncePerField<Value, Rest extends unknown[] = []>(
  make: (info: GraphQLResolveInfo, ...rest: Rest) => Value,
): (info: GraphQLResolveInfo, ...rest: Rest) => Value {
  // Each execution has its own object of variables.
  const executions = new WeakMap<object, WeakMap<object, Value | Error>>();
  return (info, ...rest) => {
    const { fieldNodes, variableValues } = info;
    const fields = remember(executions, variableValues, () => new WeakMap());
    const key = (fieldNodes.length === 1 && fieldNodes[0]) || fieldNodes;
    const made = remember(fields, key, () => {
      try {
        return make(info, ...rest);
      } catch (error) {
        return toError(error);
      }
    });
    if (made instanceof Error) throw made;
    return made;
  };
}

/** Remembers data by key, for as long as the loaders that read it are the request's. */
export function dataMemo<Key, Value>() {
  const memoOf = onceFor((_: Loaders) => new Map<Key, MaybePromise<Value>>());
  return (loaders: Loaders, key: Key, read: () => MaybePromise<Value>) =>
    rememberResult(memoOf(loaders), key, read);
}
