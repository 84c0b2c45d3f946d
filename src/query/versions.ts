import { naturalKey } from './natural.js';

/** Drives count in digits and then in letters, as in `YS09` and `YS0A`. */
const CODE = /^[a-z][a-z\d]*$/;

const isNumber = (piece: string) => /^\d/.test(piece);

/**
 * Text whose order by character code is the order of versions. A version is its runs of digits and
 * of letters. Of two that begin alike, the one that ends comes first, then letters, then a number.
 */
export function versionKey(version: string): string {
  const text = version
    .trim()
    .toLowerCase()
    .replace(/^v(?=[. ]?\d)/, '');
  if (CODE.test(text)) return `c${text}`;
  const pieces = text.match(/\d+|\p{L}+/gu) ?? [];
  let [key, zeros] = ['', ''];
  for (const piece of pieces) {
    const part = isNumber(piece) ? `#${naturalKey(piece)}` : `!${piece}`;
    // Zeros count only at the start or before another number, so `7.2.0a` is `7.2a`.
    if (key !== '' && /^0+$/.test(piece)) zeros += part;
    else [key, zeros] = [key + (isNumber(piece) ? zeros : '') + part, ''];
  }
  // What begins with a letter is above every number, as in other text.
  return key.startsWith('!') ? `c${key.slice(1)}` : key;
}
