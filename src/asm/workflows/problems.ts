export const PROBLEM_CODES = {
  NOT_FOUND: 'There is no such object.',
  REQUIRED: 'A value that is needed is null, empty or left out.',
  INVALID_VALUE: 'A value cannot be used.',
  UNKNOWN_PARAMETER: 'The template has no such component, resource or parameter.',
  MISSING_PARAMETER: 'A parameter that is required at deployment has no value.',
  DUPLICATE_PARAMETER: 'A parameter was given twice.',
  WRONG_TYPE: "A value does not fit its parameter's type.",
  OUT_OF_RANGE: 'A number is outside its range, or a text is too long.',
  NOT_AN_OPTION: "A value is not among its parameter's options.",
  DRAFT_TEMPLATE: 'The template must be published first.',
  STALE: 'The object was changed after `ifUpdatedAt`.',
  CONFLICT: 'The write clashes with what ASM holds or is doing.',
  REFUSED: 'ASM found the write invalid.',
} as const;

export type ProblemCode = keyof typeof PROBLEM_CODES;

export interface ParameterAddress {
  componentId: string;
  resourceId: string;
  parameterId: string;
}

/** Something in a write's input that the caller can mend. */
export interface Problem {
  code: ProblemCode;
  message: string;
  /** Within the input. */
  path?: string[];
  parameter?: ParameterAddress;
  asmCode?: string | undefined;
}

export class Refusal extends Error {
  constructor(readonly problems: Problem[]) {
    super(problems.map(({ message }) => message).join(' '));
  }
}

export const refusal = (code: ProblemCode, message: string, ...path: string[]) =>
  new Refusal([{ code, message, path }]);

export const notFound = (kind: string, id: unknown, ...path: string[]): Problem => ({
  code: 'NOT_FOUND',
  message: `There is no ${kind} with the id ${JSON.stringify(id)}.`,
  path,
});

export function refuseIfAny(problems: Problem[]): void {
  if (problems.length > 0) throw new Refusal(problems);
}
