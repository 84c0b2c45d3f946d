import { toError } from '../base/errors.js';

// Common .env parsers cut a value at `#` or expand `$`, which silently changes a password. This
// one takes values literally, and refuses a line that other tools would read differently.

const ASSIGNMENT = /^\s*(?:export\s+)?((?:ASM|GATEWAY)_\w+)\s*(.*)$/is;
const ANY_ASSIGNMENT = /^\s*(?:export\s+)?(\w+)\s*=/;
/** A name of ours after something else, as in `set X=…`, `$env:X=…`, `setx X …` or `- X=…`. */
const OTHER_SYNTAX = /^(?!\s*(?:;|::|\/\/|rem\s|unset\s))[^=#]*?\b((?:ASM|GATEWAY)_\w+)/i;

function readValue(text: string, isSecret: boolean): string {
  const [quote] = text;
  if (quote === '"' || quote === "'") {
    const match = new RegExp(
      `^${quote}([^${quote}]*)${quote}(?:\\s+#.*)?$|^${quote}(.*)${quote}$`,
      's',
    ).exec(text);
    const value = match?.[1] ?? match?.[2];
    if (value === undefined)
      throw new Error(
        'opens a quote that does not close. If it is part of the value, put the other kind around it',
      );
    if (quote === '"' && isSecret && /\\["\\nrt$]/.test(value)) {
      throw new Error(
        'has a backslash in double quotes, which may or may not be an escape. Use single quotes, and no escapes',
      );
    }
    return value;
  }
  if (/^[“‘].*[”’]$/s.test(text)) throw new Error('is in curly quotes. Use straight ones');
  const comment = text.search(isSecret ? /\s#/ : /(^|\s)#/);
  if (comment === -1) return text;
  if (isSecret)
    throw new Error(
      'has " #", which may be a comment or part of the value. Put the value in single quotes',
    );
  return text.slice(0, comment).trim();
}

/** Reads the ASM_ and GATEWAY_ lines, and leaves those of other programs alone. */
export function parseDotenv(text: string, secretNames: ReadonlySet<string>): Map<string, string> {
  const values = new Map<string, string>();
  for (const [index, line] of text.split('\n').entries()) {
    const [, name, rest = ''] = ASSIGNMENT.exec(line) ?? [];
    if (!name) continue;
    try {
      if (!rest.startsWith('=')) throw new Error('has no = after it');
      const value = readValue(rest.slice(1).trim(), secretNames.has(name));
      if ((values.get(name) ?? value) !== value)
        throw new Error('is set twice, to different values');
      values.set(name, value);
    } catch (error) {
      throw new Error(`on line ${index + 1}, ${name} ${toError(error).message}`);
    }
  }
  return values;
}

/** Those of other programs too, among which one of ours with a misspelt prefix would be. */
export const assignedNames = (text: string) =>
  new Set(text.split('\n').flatMap((line) => ANY_ASSIGNMENT.exec(line)?.[1] ?? []));

/** Says which lines set a name of ours in the way of some shell, whose quoting is not ours. */
export function* unreadLines(text: string, path: string): Generator<string> {
  for (const [index, line] of text.split('\n').entries()) {
    const name = ASSIGNMENT.test(line) ? undefined : OTHER_SYNTAX.exec(line)?.[1];
    if (name)
      yield `line ${index + 1} of ${path} is ignored. Write it as ${name}=value, with nothing before the name.`;
  }
}
