import type { GraphQLError } from 'graphql';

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

function cut(message: string): string {
  const found = QUOTING.find(([pattern]) => pattern.test(message));
  return found ? message.replace(...found) : message;
}

/** The library repeats what it refuses, passwords and all. The error's location shows the place. */
export function withoutValue({ message, originalError }: GraphQLError): string {
  const variable = /^Variable "\$\w+"(?= got invalid value )/.exec(message)?.[0];
  if (!variable) return cut(message);
  const reason = originalError?.message ?? '';
  const [place = ''] = / at "[\w.[\]]+"(?=; $)/.exec(message.slice(0, -reason.length)) ?? [];
  return `${variable} got an invalid value${place}. ${cut(reason)}`;
}
