/** The marks that give dates, numbers, addresses and paths their form. */
const SEPARATOR = /[ .,:;/\\_+%@=()[\]{}<>"-]/;

function standIn(character: string): string {
  if (/\p{N}/u.test(character)) return '9';
  if (/\p{Lu}/u.test(character)) return 'A';
  if (/\p{L}/u.test(character)) return 'a';
  if (/\s/.test(character)) return ' ';
  return SEPARATOR.test(character) ? character : '?';
}

/** A text's form without its content: `64 GB` gives `99 AA`. What is over `maxLength` gives `…`. */
export function shapeOfText(text: string, maxLength = Number.POSITIVE_INFINITY): string {
  const shape = text.slice(0, maxLength).replace(/./gsu, standIn);
  return text.length > maxLength ? `${shape}…` : shape;
}
