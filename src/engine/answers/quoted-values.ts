import { type GraphQLError, isEnumType } from 'graphql';
import { schema } from '../../schema/index.js';

/** Each message of the library that quotes a value or a token, and what is kept of it. */
const QUOTING: [RegExp, string][] = [
  [/^(Syntax Error: .*?\b(?:Name|Int|Float|String|BlockString)) ".*/s, '$1.'],
  [/^(Syntax Error: (?:Invalid|Unexpected character)[^:]*):.*/s, '$1.'],
  [/^(Expected value of type "[^"]*"), found (?!null\.$).*/s, '$1.'],
  [/^(Argument "\w+" has) invalid value .*/s, '$1 an invalid value.'],
  [
    /^((?:\w+|Enum "\w+") cannot represent [^:]*):.*?( Did you mean the enum value [\w", ]+\?)?$/s,
    '$1.$2',
  ],
];

const NO_SUCH_CHOICE =
  /^Enum "(\w+)" cannot represent non-|^Value ".*" does not exist in "(\w+)" enum\./s;
const MAX_CHOICES = 40;

/** The library suggests only what is spelled nearly alike. */
function choicesFor(message: string): string {
  const [, ofWrongKind, ofUnknownValue] = NO_SUCH_CHOICE.exec(message) ?? [];
  const type = schema.getType(ofWrongKind ?? ofUnknownValue ?? '');
  if (!isEnumType(type)) return '';
  const names = type.getValues().map(({ name }) => name);
  const more = names.length > MAX_CHOICES ? `, and ${names.length - MAX_CHOICES} more` : '';
  return ` Choose from: ${names.slice(0, MAX_CHOICES).join(', ')}${more}.`;
}

function cut(message: string): string {
  const found = QUOTING.find(([pattern]) => pattern.test(message));
  return (found ? message.replace(...found) : message) + choicesFor(message);
}

/** The library repeats what it refuses, passwords and all. The error's location shows the place. */
export function withoutValue({ message, originalError }: GraphQLError): string {
  const variable = /^Variable "\$\w+"(?= got invalid value )/.exec(message)?.[0];
  if (!variable) return cut(message);
  const reason = originalError?.message ?? '';
  const [place = ''] = / at "[\w.[\]]+"(?=; $)/.exec(message.slice(0, -reason.length)) ?? [];
  return `${variable} got an invalid value${place}. ${cut(reason)}`;
}
