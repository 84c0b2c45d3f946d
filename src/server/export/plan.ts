import {
  type DocumentNode,
  type FieldNode,
  GraphQLIncludeDirective,
  GraphQLSkipDirective,
  getArgumentValues,
  getDirectiveValues,
  getNamedType,
  getOperationAST,
  getVariableValues,
  isObjectType,
  Kind,
  type SelectionSetNode,
  validate,
} from 'graphql';
import { badInput } from '../../asm/errors.js';
import type { Row } from '../../asm/wire/value.js';
import { remember } from '../../loaders/remember.js';
import { MAX_PAGE_SIZE } from '../../query/page.js';
import { schema } from '../../schema/index.js';
import { parseWithinLimits } from '../limits/document.js';
import { checkOperation, fragmentsIn } from '../limits/operation.js';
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

type Parent = { selectionSet?: SelectionSetNode | undefined };

/** Lists the fields that will be in the answer, by their keys there. */
function fieldCollector(document: DocumentNode, variables: Row) {
  const fragments = fragmentsIn(document);
  return (parents: readonly Parent[]) => {
    const fields = new Map<string, FieldNode[]>();
    const visit = (parent: Parent | undefined) => {
      for (const node of parent?.selectionSet?.selections ?? []) {
        if (getDirectiveValues(GraphQLSkipDirective, node, variables)?.if === true) continue;
        if (getDirectiveValues(GraphQLIncludeDirective, node, variables)?.if === false) continue;
        if (node.kind === Kind.FIELD)
          remember(fields, (node.alias ?? node.name).value, () => []).push(node);
        else visit(node.kind === Kind.INLINE_FRAGMENT ? node : fragments.get(node.name.value));
      }
    };
    parents.forEach(visit);
    return fields;
  };
}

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
  checkOperation(schema, document, operation, variables, settings);
  const { errors, coerced = {} } = getVariableValues(
    schema,
    operation.variableDefinitions ?? [],
    variables,
  );
  if (errors) throw errors[0];

  const collect = fieldCollector(document, coerced);
  const named = (parents: readonly Parent[], name: string) =>
    [...collect(parents).values()].flat().filter((node) => node.name.value === name);
  const [roots = [], ...others] = [...collect([operation]).values()].filter(
    ([node]) => node?.name.value !== '__typename',
  );
  const [root] = roots;
  const definition = root && schema.getQueryType()?.getFields()[root.name.value];
  const type = getNamedType(definition?.type);
  if (
    !root ||
    !definition ||
    others.length > 0 ||
    !isObjectType(type) ||
    !('pageInfo' in type.getFields())
  )
    throw badInput(SHAPE);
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
