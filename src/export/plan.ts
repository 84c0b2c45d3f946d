import {
  type DocumentNode,
  type FieldNode,
  getArgumentValues,
  getNamedType,
  getOperationAST,
  getVariableValues,
  isObjectType,
  Kind,
  type SelectionSetNode,
  validate,
} from 'graphql';
import type { Resource } from '../asm/model/resource.js';
import { ENTITIES } from '../asm/resources/index.js';
import type { Row } from '../asm/wire/value.js';
import { badInput } from '../base/errors.js';
import { parseWithinLimits } from '../engine/limits/document.js';
import { checkOperation, fragmentsIn } from '../engine/limits/operation.js';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from '../query/page.js';
import { isConnection } from '../schema/derive/is-connection.js';
import { fieldsNamed, type Scope, selectedFields } from '../schema/derive/selection.js';
import { schema } from '../schema/index.js';
import type { Settings } from '../settings/definitions.js';
import { tableOf } from './columns.js';
import type { Layout } from './encoder.js';
import type { ExportParameters } from './parameters.js';

export type ExportQuery = Partial<ExportParameters> & { query: string };

export interface ExportPlan extends Layout {
  /** The query, cut down to `{ connection { nodes { … } } }`, or the same with `counts`. */
  document: DocumentNode;
  variables: Row;
  source: 'nodes' | 'counts';
  /** What the nodes are. Groups have none. */
  resource: Resource | undefined;
  /** Leads from a node to the list whose elements are the rows. Empty if the nodes are. */
  rowsPath: string[];
  limit: number;
}

const SHAPE =
  'An export takes a query with one root connection, such as `{ devices { nodes { refId name } } }`.';

const nameNode = (value: string) => ({ kind: Kind.NAME, value }) as const;
const selectionOf = (selections: SelectionSetNode['selections']): SelectionSetNode => ({
  kind: Kind.SELECTION_SET,
  selections,
});

function checkedOperation({ query, operationName }: ExportQuery, given: Row, settings: Settings) {
  const document = parseWithinLimits(query, settings);
  const [invalid] = validate(schema, document);
  if (invalid) throw invalid;
  // Clients send an empty name for an operation that has none.
  const operation = getOperationAST(document, operationName || undefined);
  if (!operation)
    throw badInput(
      operationName
        ? `There is no operation ${operationName}.`
        : 'The document has several operations. Name the one to export.',
    );
  if (operation.operation !== 'query') throw badInput(SHAPE);
  const definitions = operation.variableDefinitions ?? [];
  // A misspelt name would leave a filter out, and export every row.
  const declared = definitions.map(({ variable }) => variable.name.value);
  const stray = Object.keys(given).find((name) => !declared.includes(name));
  if (stray) throw badInput(`The query has no variable $${stray}.`);
  checkOperation(schema, document, operation, given, settings);
  const { errors, coerced = {} } = getVariableValues(schema, definitions, given);
  if (errors) throw errors[0];
  const scope = { fragments: Object.fromEntries(fragmentsIn(document)), variableValues: coerced };
  return { operation, scope };
}

function batchSize(args: Row, { rows, limit }: ExportQuery): number {
  const paging = ['after', 'last', 'before'].find((name) => (args[name] ?? null) !== null);
  if (paging) throw badInput(`An export walks all pages itself. Leave \`${paging}\` out.`);
  const size = typeof args.first === 'number' ? args.first : MAX_PAGE_SIZE;
  if (size < 1 || size > MAX_PAGE_SIZE) {
    throw badInput(
      `In an export, \`first\` is the size of a batch, from 1 to ${MAX_PAGE_SIZE}. For fewer rows than all, give a \`limit\`.`,
    );
  }
  // Links are read for a whole batch. Under `rows`, it is not known how many nodes fill the limit.
  return Math.min(size, Math.max(limit ?? size, rows ? DEFAULT_PAGE_SIZE : 1));
}

const withFirst = (field: FieldNode, size: number): FieldNode => ({
  ...field,
  arguments: [
    ...(field.arguments ?? []).filter(({ name }) => name.value !== 'first'),
    { kind: Kind.ARGUMENT, name: nameNode('first'), value: { kind: Kind.INT, value: `${size}` } },
  ],
});

/** All that a connection's selection asks of its nodes or of its groups, as one field. */
function rowsField(roots: FieldNode[], scope: Scope) {
  const edges = fieldsNamed('edges', roots, scope);
  const nodes = [...fieldsNamed('nodes', roots, scope), ...fieldsNamed('node', edges, scope)];
  const counts = fieldsNamed('counts', roots, scope);
  const groupings = new Set(counts.map(({ alias, name }) => (alias ?? name).value)).size;
  if (groupings > (nodes.length > 0 ? 0 : 1))
    throw badInput('An export has one kind of row. Select either `nodes` or one `counts`.');
  const source: ExportPlan['source'] = groupings > 0 ? 'counts' : 'nodes';
  const field: FieldNode = {
    kind: Kind.FIELD,
    name: nameNode(source),
    arguments: counts[0]?.arguments ?? [],
    selectionSet: selectionOf(
      [...nodes, ...counts].flatMap((node) => node.selectionSet?.selections ?? []),
    ),
  };
  return { source, field };
}

export function planExport(given: ExportQuery, settings: Settings): ExportPlan {
  if (given.bom && given.format !== 'csv') throw badInput('`bom` is only for CSV.');
  const variables = given.variables ?? {};
  const { operation, scope } = checkedOperation(given, variables, settings);
  const [roots = [], ...others] = [...selectedFields([operation], scope).values()].filter(
    ([node]) => node?.name.value !== '__typename',
  );
  const [root] = roots;
  const definition = root && schema.getQueryType()?.getFields()[root.name.value];
  const type = getNamedType(definition?.type);
  if (!root || !definition || others.length > 0 || !isObjectType(type) || !isConnection(type))
    throw badInput(SHAPE);
  const size = batchSize(getArgumentValues(definition, root, scope.variableValues), given);
  const { source, field } = rowsField(roots, scope);
  const rowType = getNamedType(type.getFields()[source]?.type);
  const table = tableOf([field], rowType, scope, given.rows ?? undefined);
  if (table.columns.length === 0) throw badInput(SHAPE);

  const page = { ...withFirst(root, size), selectionSet: selectionOf([field]) };
  const definitions = [
    { ...operation, selectionSet: selectionOf([page]) },
    ...Object.values(scope.fragments),
  ];
  return {
    ...table,
    document: { kind: Kind.DOCUMENT, definitions },
    variables,
    rootKey: (root.alias ?? root.name).value,
    source,
    resource: ENTITIES.find(({ name }) => name === rowType?.name),
    limit: given.limit ?? Infinity,
    bom: given.bom ?? false,
  };
}
