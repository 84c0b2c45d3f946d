import { BULK_PROPERTIES } from './document.js';

// Cuts large unused values out of JSON before it is parsed, which is several times cheaper. The patterns
// match a property's name and the start of its value, and never inside a string, where quotes are escaped.

const BULK = `"(?:${BULK_PROPERTIES.join('|')})":"`;
const PARAMETERS = '"resources":\\[(?=\\{[^[\\]]{0,200}"parameters":)';

export const OPENINGS = {
  bulk: new RegExp(`[,{]${BULK}`),
  parameters: new RegExp(`[,{](?:${BULK}|${PARAMETERS})`),
};

const LOOK_BYTES = 4096;
/** The searched ranges overlap, so that a match cannot be split between two. */
const OVERLAP_BYTES = 256;

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;

function closingQuote(bytes: Buffer, from: number): number {
  const { length } = bytes;
  for (let at = from; at < length; at += 1) {
    const byte = bytes[at];
    if (byte === QUOTE) return at;
    if (byte === BACKSLASH) at += 1;
  }
  return length;
}

const QUOTES = QUOTE * 0x01010101;
const BACKSLASHES = BACKSLASH * 0x01010101;

/** Sets the top bit of each of four bytes that is not zero. */
const notZero = (word: number) => ((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word;

/** `closingQuote` for a long string. It skips four bytes at a time while each quote is plainly escaped. */
function distantQuote(bytes: Buffer, from: number): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = from;
  for (const end = bytes.length - 4; at < end; at += 4) {
    const quotes = ~notZero(view.getInt32(at, true) ^ QUOTES) & 0x80808080;
    if (quotes === 0) continue;
    const bare = notZero(view.getInt32(at - 1, true) ^ BACKSLASHES);
    if (quotes & (bare | ~notZero(view.getInt32(at - 2, true) ^ BACKSLASHES))) break;
  }
  // The exact search must not begin in the middle of an escape.
  while (bytes[at - 1] === BACKSLASH) at -= 1;
  return closingQuote(bytes, at);
}

function closingBracket(bytes: Buffer, from: number): number {
  const { length } = bytes;
  let depth = 1;
  for (let at = from; at < length; at += 1) {
    const byte = bytes[at];
    if (byte === QUOTE) at = closingQuote(bytes, at + 1);
    else if (byte === OPEN_LIST) depth += 1;
    else if (byte === CLOSE_LIST && --depth === 0) return at;
  }
  return length;
}

/** Empties each string or array that `opening` matches. An unterminated one leaves the JSON invalid. */
export function emptied(bytes: Buffer, opening: RegExp): string {
  let [text, from] = ['', 0];
  for (let at = 0; at < bytes.length; ) {
    const found = opening.exec(bytes.toString('latin1', at, at + LOOK_BYTES + OVERLAP_BYTES));
    if (found) {
      const start = at + found.index + found[0].length;
      text += bytes.toString('utf8', from, start);
      from = (bytes[start - 1] === QUOTE ? distantQuote : closingBracket)(bytes, start);
    }
    at = found ? from : at + LOOK_BYTES;
  }
  return text + bytes.toString('utf8', from);
}
