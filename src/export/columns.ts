import {
  type GraphQLNamedType,
  type GraphQLType,
  getNamedType,
  getNullableType,
  isListType,
  isObjectType,
} from 'graphql';
import { isRow } from '../asm/wire/value.js';
import { badInput } from '../base/errors.js';
import { isConnection } from '../schema/derive/is-connection.js';
import { type Parent, type Scope, selectedFields } from '../schema/derive/selection.js';

export interface Column {
  /** Its path, with dots. */
  name: string;
  path: string[];
  /** The name of its scalar or enum in the schema. */
  type: string;
  /** How many lists lie around its values. */
  depth: number;
}

/** One field on the way from a row to a leaf. */
interface Step {
  key: string;
  type: string;
  isList: boolean;
  /** The `nodes` of a connection, which a path to rows may leave out. */
  isNodes: boolean;
}

const dotted = (steps: Step[]) => steps.map(({ key }) => key).join('.');
const shortened = (steps: Step[]) => dotted(steps.filter(({ isNodes }) => !isNodes));

function leavesOf(
  parents: readonly Parent[],
  parentType: GraphQLNamedType | undefined,
  scope: Scope,
): Step[][] {
  const definitions = isObjectType(parentType) ? parentType.getFields() : {};
  return [...selectedFields(parents, scope)].flatMap(([key, fields]) => {
    const name = fields[0]?.name.value ?? key;
    // `__typename` has no definition.
    const wrapped: GraphQLType | undefined = definitions[name]?.type;
    const type = getNamedType(wrapped);
    const step = {
      key,
      type: type?.name ?? 'String',
      isList: isListType(getNullableType(wrapped)),
      isNodes: name === 'nodes' && isConnection(parentType),
    };
    if (!fields[0]?.selectionSet) return [[step]];
    return leavesOf(fields, type, scope).map((steps) => [step, ...steps]);
  });
}

function listAt(path: string, leaves: Step[][]): Step[] {
  const lists = leaves.flatMap((steps) =>
    steps.flatMap(({ isList }, index) => (isList ? [steps.slice(0, index + 1)] : [])),
  );
  const found =
    lists.find((steps) => dotted(steps) === path) ??
    lists.find((steps) => shortened(steps) === path);
  if (found) return found;
  const choices = [...new Set(lists.map(dotted))].join(', ');
  throw badInput(
    `\`rows\` must name a list that the query selects, and "${path}" is none. ${choices ? `Choose from: ${choices}.` : 'It selects no list.'}`,
  );
}

/** The columns of a selection, in its order, and the keys that lead to the list named by `rows`. */
export function tableOf(
  parents: readonly Parent[],
  type: GraphQLNamedType | undefined,
  scope: Scope,
  rows: string | undefined,
): { columns: Column[]; rowsPath: string[] } {
  const leaves = leavesOf(parents, type, scope);
  const rowsPath = rows === undefined ? [] : listAt(rows, leaves).map(({ key }) => key);
  const columns = leaves.map((steps) => {
    // The lists that a column shares with the path to the rows are spread over rows.
    const fork = steps.findIndex(({ key }, index) => key !== rowsPath[index]);
    return {
      name: dotted(steps),
      path: steps.map(({ key }) => key),
      type: steps.at(-1)?.type ?? 'String',
      depth: fork < 0 ? 0 : steps.slice(fork).filter(({ isList }) => isList).length,
    };
  });
  return { columns, rowsPath };
}

/** A path that passes through a list gives a list. */
export function valueAt(value: unknown, path: string[], step = 0): unknown {
  if (step === path.length) return value;
  if (Array.isArray(value)) return value.map((item) => valueAt(item, path, step));
  return isRow(value) ? valueAt(value[path[step] ?? ''], path, step + 1) : null;
}
