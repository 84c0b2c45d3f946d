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
function fieldOf({ code, message, parameter, path }: RefusalFragment, name: string) {
  if (parameter) return keyOf(parameter);
  if (path?.length) return path.join('.') === 'input.name' ? NAME : undefined;
  // ASM's own refusals have no path. A conflict that quotes the name is taken to be about it.
  return code === 'CONFLICT' && message.includes(name.trim()) ? NAME : undefined;
}

/** Beside its field, an error need not say which field it means. */
const shortMessage = ({ code, message }: RefusalFragment) =>
  code === 'MISSING_PARAMETER' || code === 'REQUIRED' ? 'This needs a value.' : message;

/** Makes a `UserError` ready to show. `name` is the deployment's name as it was sent. */
export const toProblem = (refusal: RefusalFragment, name: string) => ({
  field: fieldOf(refusal, name),
  message: refusal.message,
  shortMessage: shortMessage(refusal),
});

export type Problem = ReturnType<typeof toProblem>;
