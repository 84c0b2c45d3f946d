import { readOrNull } from '../model/fields.js';
import { option, parameter } from '../resources/parameter.js';
import type { Row } from '../wire/value.js';
import type { Problem } from './problems.js';

export type Fault = Pick<Problem, 'code' | 'message'>;

const { type, min, max, maxLength, options } = parameter.fields;
const MAX_OPTIONS_SHOWN = 20;

function integerFault(row: Row, value: string): Fault | undefined {
  if (!/^-?\d+$/.test(value)) return { code: 'WRONG_TYPE', message: 'must be a whole number' };
  const [least, most] = [readOrNull(min, row), readOrNull(max, row)];
  // Recorded templates write 0 for a bound that is not set.
  if (!least && !most) return undefined;
  const hasMost = most !== null && most >= (least ?? most);
  if (Number(value) >= (least ?? -Infinity) && (!hasMost || Number(value) <= most))
    return undefined;
  const bounds = [
    least === null ? [] : `at least ${least}`,
    hasMost ? `at most ${most}` : [],
  ].flat();
  return { code: 'OUT_OF_RANGE', message: `must be ${bounds.join(' and ')}` };
}

function optionFault(row: Row, values: string[]): Fault | undefined {
  const offered = (readOrNull(options, row) ?? []).flatMap(
    (entry) => readOrNull(option.fields.value, entry) || [],
  );
  // A recorded option `name::10` is stored as `name`.
  const isOffered = (value: string) =>
    offered.some((text) => text === value || text.startsWith(`${value}::`));
  if (offered.length === 0 || values.every(isOffered)) return undefined;
  const more = offered.length > MAX_OPTIONS_SHOWN ? ', …' : '';
  return {
    code: 'NOT_AN_OPTION',
    message: `must be one of: ${offered.slice(0, MAX_OPTIONS_SHOWN).join(', ')}${more}`,
  };
}

/** What is wrong with a value for a parameter. The message never repeats it, as it may be secret. */
export function valueFault(row: Row, value: string): Fault | undefined {
  switch (readOrNull(type, row)) {
    case 'INTEGER':
      return integerFault(row, value);
    case 'BOOLEAN':
      return /^(true|false)$/.test(value)
        ? undefined
        : { code: 'WRONG_TYPE', message: 'must be true or false' };
    case 'ENUMERATED':
    case 'RADIO':
      return optionFault(row, [value]);
    case 'LIST':
      return optionFault(row, value.split(',').filter(Boolean));
    case 'STRING':
    case 'PASSWORD': {
      const most = readOrNull(maxLength, row);
      if (!most || most < 0 || value.length <= most) return undefined;
      return { code: 'OUT_OF_RANGE', message: `must have at most ${most} characters` };
    }
    case 'NETWORKCONFIGURATION':
    case 'RAIDCONFIGURATION':
    case 'SOFTWARENETWORKCONFIGURATION':
    case 'PROTECTIONDOMAINSETTINGS':
    case 'STORAGEPOOLDISKSCONFIGURATION':
      return isJsonStructure(value)
        ? undefined
        : { code: 'WRONG_TYPE', message: 'must be JSON: an object or a list' };
    default:
      return undefined;
  }
}

function isJsonStructure(text: string): boolean {
  try {
    return JSON.parse(text) instanceof Object;
  } catch {
    return false;
  }
}
