import { type GraphQLResolveInfo, Kind } from 'graphql';

export interface Misspelling {
  /** The variable that the input field is bound to, and that has no value. */
  unset: string;
  /** A variable that the request carries, and the operation does not declare. */
  undeclared: string;
}

/** GraphQL leaves a field out when its variable is unset, and ignores variables that it does not know. */
export function misspeltVariable(
  field: string,
  { fieldNodes, operation, variableValues }: GraphQLResolveInfo,
  givenVariables: readonly string[],
): Misspelling | undefined {
  const input = fieldNodes[0]?.arguments?.find(({ name }) => name.value === 'input')?.value;
  if (input?.kind !== Kind.OBJECT) return undefined;
  const bound = input.fields.find(({ name }) => name.value === field)?.value;
  if (bound?.kind !== Kind.VARIABLE || Object.hasOwn(variableValues, bound.name.value))
    return undefined;
  const declared = operation.variableDefinitions?.map(({ variable }) => variable.name.value);
  const undeclared = givenVariables.find((name) => !declared?.includes(name));
  return undeclared === undefined ? undefined : { unset: bound.name.value, undeclared };
}
