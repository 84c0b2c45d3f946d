import {
  type ArgumentNode,
  type DocumentNode,
  type FieldNode,
  type GraphQLArgument,
  type GraphQLError,
  type GraphQLSchema,
  getVariableValues,
  isNonNullType,
  Kind,
  Location,
  type OperationDefinitionNode,
  parseType,
  Source,
  TypeInfo,
  type VariableDefinitionNode,
  valueFromAST,
  visit,
  visitWithTypeInfo,
} from 'graphql';
import type { Row } from '../../asm/wire/value.js';
import { badInput } from '../../base/errors.js';

interface Hoisted {
  variable: string;
  definition: GraphQLArgument;
  node: ArgumentNode;
}

const OPAQUE = parseType('JSON');
/** The library finds an error's line by reading the source up to it, again for each error. */
const NO_SOURCE = new Source('');

const opaqueVariable = (value: string): VariableDefinitionNode => ({
  kind: Kind.VARIABLE_DEFINITION,
  variable: { kind: Kind.VARIABLE, name: { kind: Kind.NAME, value } },
  type: OPAQUE,
});

function withoutSource(node: FieldNode): FieldNode {
  const { loc } = node;
  return loc ? { ...node, loc: new Location(loc.startToken, loc.endToken, NO_SOURCE) } : node;
}

/** As graphql-js coerces it, but an error is returned, not thrown. Undefined if it is left out. */
function argumentValue({ definition, node }: Hoisted, variables: Row): unknown {
  const { value } = node;
  const isLeftOut = value.kind === Kind.VARIABLE && !Object.hasOwn(variables, value.name.value);
  if (isLeftOut && (definition.defaultValue !== undefined || !isNonNullType(definition.type)))
    return definition.defaultValue;
  const coerced = valueFromAST(value, definition.type, variables);
  return coerced === undefined
    ? badInput(`A variable in the argument \`${definition.name}\` is null where a value is needed.`)
    : coerced;
}

/**
 * An operation whose arguments are all opaque variables. They are worked out once for a request,
 * where the library would do so for each row, and the compiler has none that it could get wrong.
 */
export class PreparedOperation {
  readonly document: DocumentNode;
  readonly #hoisted: Hoisted[] = [];
  readonly #declared: readonly VariableDefinitionNode[];

  constructor(
    private readonly schema: GraphQLSchema,
    document: DocumentNode,
    operation: OperationDefinitionNode,
  ) {
    this.#declared = operation.variableDefinitions ?? [];
    const names = this.#declared.map(({ variable }) => variable.name.value);
    let prefix = '__';
    while (names.some((name) => name.startsWith(prefix))) prefix += prefix;
    const types = new TypeInfo(schema);
    const hoist = (node: ArgumentNode): ArgumentNode | undefined => {
      const definition = types.getArgument();
      // A write runs once, and needs to know which variables its input names.
      const staysAsItIs =
        types.getDirective() ||
        types.getParentType() === schema.getMutationType() ||
        `${types.getParentType()?.name} ${types.getFieldDef()?.name}`.includes('__');
      if (!definition || staysAsItIs) return undefined;
      const variable = `${prefix}${this.#hoisted.length}`;
      this.#hoisted.push({ variable, definition, node });
      names.push(variable);
      return { ...node, value: opaqueVariable(variable).variable };
    };
    const others = document.definitions.filter(({ kind }) => kind === Kind.FRAGMENT_DEFINITION);
    const [rewritten, ...fragments] = [{ ...operation, variableDefinitions: [] }, ...others].map(
      (definition) =>
        visit(
          definition,
          visitWithTypeInfo(types, { Argument: { leave: hoist }, Field: { leave: withoutSource } }),
        ),
    );
    const variableDefinitions = names.map(opaqueVariable);
    this.document = {
      kind: Kind.DOCUMENT,
      definitions: [
        { ...(rewritten as OperationDefinitionNode), variableDefinitions },
        ...fragments,
      ],
    };
  }

  /** The values for `document`, from those that the caller gave. */
  variablesFor(given: Row): { variables: Row } | { errors: readonly GraphQLError[] } {
    const { coerced, errors } = getVariableValues(this.schema, this.#declared, given, {
      maxErrors: 50,
    });
    if (errors) return { errors };
    const variables = { ...coerced };
    for (const argument of this.#hoisted) {
      const value = argumentValue(argument, coerced);
      if (value !== undefined) variables[argument.variable] = value;
    }
    return { variables };
  }
}

/** Gives an error of a prepared operation its place, from the tokens of its fields. */
export function relocate(error: GraphQLError): void {
  const places = error.nodes?.flatMap(({ loc }) => (loc?.source === NO_SOURCE ? loc : []));
  if (!places?.length) return;
  const locations = places.map(({ startToken: { line, column } }) => ({ line, column }));
  Object.assign(error, { locations, nodes: undefined, source: undefined, positions: undefined });
}
