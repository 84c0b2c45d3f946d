export const MIN_TOKEN_LENGTH = 16;
export const TOKEN_CHARACTERS = /^[\x21-\x7e]*$/;
export const HOW_TO_MAKE = 'make one with `openssl rand -hex 32`';

/** The tokens of a file, one on a line or separated by commas. */
export function tokensIn(text: string): string[] {
  const tokens = text
    .split(/[\n,]/)
    .map((token) => token.trim())
    .filter(Boolean);
  if (tokens.length === 0) throw new Error('it is empty');
  // A token that was commented out would go on working, with the # before it.
  if (/^\s*#/m.test(text)) throw new Error('a line begins with #, and it may have no comments');
  return tokens;
}
