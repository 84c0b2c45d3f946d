import type { FormFieldFragment, ParameterInput, RefusalFragment } from '../generated/operations';

type ParameterAddress = Omit<ParameterInput, 'value'>;

/** The key of the deployment's name, among the keys of parameters. */
export const NAME = 'name';

/** Parameter ids repeat, so it takes all three ids to name one. */
export const keyOf = ({ componentId, resourceId, parameterId }: ParameterAddress) =>
  JSON.stringify([componentId, resourceId, parameterId]);

export const inputOf = (
  { componentId, resourceId, parameterId }: ParameterAddress,
  value: string,
): ParameterInput => ({ componentId, resourceId, parameterId, value });

export function byComponent(fields: FormFieldFragment[]) {
  return [...new Set(fields.map(({ componentId }) => componentId))].map((id) => {
    const own = fields.filter(({ componentId }) => componentId === id);
    return { id, name: own[0]?.componentName ?? id, fields: own };
  });
}

/** The key of the field that an error is about, if any. */
export function fieldOf({ parameter, path }: RefusalFragment): string | undefined {
  if (parameter) return keyOf(parameter);
  return path?.join('.') === 'input.name' ? NAME : undefined;
}

/** Beside its field, an error need not say which field it means. */
export const shortMessage = ({ code, message }: RefusalFragment) =>
  code === 'MISSING_PARAMETER' || code === 'REQUIRED' ? 'This needs a value.' : message;
