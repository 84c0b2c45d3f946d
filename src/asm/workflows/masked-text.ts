import { unwrapScalar } from '../wire/value.js';

export const HOLDS_MASK =
  'holds a part that the gateway masked, which would overwrite what ASM has. Send it unchanged, or give that part in full';

const piecesOf = (text: string) => text.replace(/":\s+/g, '":').split(/[\s,{}[\]]+/);

/**
 * Compares a text to be written with `shown`, the stored text with its secrets masked.
 * `unchanged` must not be written, and `damaged` must be refused.
 */
export function compareWithShown(
  given: unknown,
  stored: unknown,
  shown: unknown,
): 'unchanged' | 'damaged' | 'new' {
  const text = unwrapScalar(stored);
  if (
    typeof given !== 'string' ||
    typeof text !== 'string' ||
    typeof shown !== 'string' ||
    shown === text
  )
    return 'new';
  // A browser's text area changes line ends.
  if (given.replaceAll('\r', '').trim() === shown.replaceAll('\r', '').trim()) return 'unchanged';
  const original = new Set(piecesOf(text));
  const altered = piecesOf(shown).filter((piece) => !original.has(piece));
  const kept = new Set(piecesOf(given));
  const keepsMask = given.includes('***') && shown.includes('***');
  return keepsMask || altered.some((piece) => /:\/\/|":null$/.test(piece) && kept.has(piece))
    ? 'damaged'
    : 'new';
}
