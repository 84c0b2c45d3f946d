import {
  type DocumentNode,
  type FieldNode,
  getArgumentValues,
  getNamedType,
  getOperationAST,
  getVariableValues,
  Kind,
  type SelectionSetNode,
  validate,
} from 'graphql';
import type { Row } from '../asm/wire/value.js';
import { badInput } from '../base/errors.js';
import { parseWithinLimits } from '../engine/limits/document.js';
import { checkOperation, fragmentsIn } from '../engine/limits/operation.js';
import { MAX_PAGE_SIZE } from '../query/page.js';
import { isConnection } from '../schema/derive/is-connection.js';
import { fieldsNamed, type Parent, selectedFields } from '../schema/derive/selection.js';
import { schema } from '../schema/index.js';
import type { Settings } from '../settings/definitions.js';

export interface ExportQuery {
  query: string;
  variables?: Row | null | undefined;
  operationName?: string | null | undefined;
}

export interface ExportPlan {
  /** The query, cut down to `{ connection { nodes { … } } }`. */
  document: DocumentNode;
  variables: Row;
  rootKey: string;
  /** The path of each leaf, in the query's order. */
  columns: string[][];
}

const SHAPE =
  'An export takes a query with one root connection, such as `{ devices { nodes { refId name } } }`.';

const nameNode = (value: string) => ({ kind: Kind.NAME, value }) as const;
const selectionOf = (selections: SelectionSetNode['selections']): SelectionSetNode => ({
  kind: Kind.SELECTION_SET,
  selections,
});

export function planExport(
  { query, variables: given, operationName }: ExportQuery,
  settings: Settings,
): ExportPlan {
  const document = parseWithinLimits(query, settings);
  const [invalid] = validate(schema, document);
  if (invalid) throw invalid;
  const operation = getOperationAST(document, operationName);
  if (!operation)
    throw badInput(
      operationName
        ? `There is no operation ${operationName}.`
        : 'The document has several operations. Name the one to export.',
    );
  if (operation.operation !== 'query') throw badInput(SHAPE);
  const variables = given ?? {};
  // A misspelt name would leave a filter out, and export every row.
  const declared = operation.variableDefinitions?.map(({ variable }) => variable.name.value) ?? [];
  const stray = Object.keys(variables).find((name) => !declared.includes(name));
  if (stray) throw badInput(`The query has no variable $${stray}.`);
  checkOperation(schema, document, operation, variables, settings);
  const { errors, coerced = {} } = getVariableValues(
    schema,
    operation.variableDefinitions ?? [],
    variables,
  );
  if (errors) throw errors[0];

  const scope = { fragments: Object.fromEntries(fragmentsIn(document)), variableValues: coerced };
  const collect = (parents: readonly Parent[]) => selectedFields(parents, scope);
  const named = (parents: readonly Parent[], name: string) => fieldsNamed(name, parents, scope);
  const [roots = [], ...others] = [...collect([operation]).values()].filter(
    ([node]) => node?.name.value !== '__typename',
  );
  const [root] = roots;
  const definition = root && schema.getQueryType()?.getFields()[root.name.value];
  const type = getNamedType(definition?.type);
  if (!root || !definition || others.length > 0 || !isConnection(type)) throw badInput(SHAPE);
  const args = getArgumentValues(definition, root, coerced);
  const paging = ['after', 'last', 'before'].find((name) => (args[name] ?? null) !== null);
  if (paging) throw badInput(`An export walks all pages itself. Leave \`${paging}\` out.`);
  if (typeof args.first === 'number' && (args.first < 1 || args.first > MAX_PAGE_SIZE)) {
    throw badInput(
      `In an export, \`first\` is the size of a batch, from 1 to ${MAX_PAGE_SIZE}. All rows are exported.`,
    );
  }
  if (named(roots, 'counts').length > 0)
    throw badInput('An export has a row for each node. Ask for `counts` at /graphql.');

  const nodes = [...named(roots, 'nodes'), ...named(named(roots, 'edges'), 'node')];
  const leaves = (parents: readonly Parent[]): string[][] =>
    [...collect(parents)].flatMap(([key, fields]) =>
      fields[0]?.selectionSet ? leaves(fields).map((path) => [key, ...path]) : [[key]],
    );
  const columns = leaves(nodes);
  if (columns.length === 0) throw badInput(SHAPE);

  const rows: FieldNode = {
    kind: Kind.FIELD,
    name: nameNode('nodes'),
    selectionSet: selectionOf(nodes.flatMap((node) => node.selectionSet?.selections ?? [])),
  };
  const page: FieldNode = { ...root, selectionSet: selectionOf([rows]) };
  const definitions = [
    { ...operation, selectionSet: selectionOf([page]) },
    ...fragmentsIn(document).values(),
  ];
  return {
    document: { kind: Kind.DOCUMENT, definitions },
    variables,
    rootKey: (root.alias ?? root.name).value,
    columns,
  };
}
