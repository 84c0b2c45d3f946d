// MAC addresses and world-wide names, which people write in many ways, as bare hex in lower case.

const PAIRS =
  /^[\da-f]{1,2}(?:([:\-. ])[\da-f]{1,2})(?:\1[\da-f]{1,2}){4}(?:(?:\1[\da-f]{1,2}){2})?$/;
const BLOCKS =
  /^(?:[\da-f]{4}([.:\- ]?)[\da-f]{4}\1[\da-f]{4}(?:\1[\da-f]{4})?|[\da-f]{6}[:-][\da-f]{6})$/;
/** Dots between pairs are left out here, since that is how an IP address begins. */
const PART =
  /^(?:[:-]?[\da-f]{2}(?:[:-][\da-f]{2})+(?:[:-][\da-f]?)?|[\da-f]{4}\.[\da-f]{4}(?:\.[\da-f]*)?|[\da-f]{6,})$/;

const bare = (text: string) => text.replace(/[^\da-f]/g, '');

/** `text` is in lower case. */
export function wholeAddress(text: string): string | undefined {
  const separator = PAIRS.exec(text)?.[1];
  if (separator)
    return text
      .split(separator)
      .map((pair) => pair.padStart(2, '0'))
      .join('');
  return BLOCKS.test(text) ? bare(text) : undefined;
}

export const partOfAddress = (text: string) =>
  wholeAddress(text) ?? (PART.test(text) ? bare(text) : undefined);
