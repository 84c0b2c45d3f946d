import { isCredential, mayNameCredential } from './credentials.js';
import { namesSecret } from './names.js';

export const MASK = '***';

// Quotes and white space may be escaped any number of times, since JSON is nested in JSON.
const QUOTE = String.raw`(?:\\*["'\x60]|&quot;)`;
const SPACE = String.raw`(?:\s|\\{1,16}[nrt])`;
const NAME = String.raw`(?<![\w.-])(?:[a-z]+ (?=(?:key|string|phrase)\b)|session (?=id\b)|(?:activation|licen[sc]e|recovery|unlock) (?=code\b))?[\w.-]+`;
/** `name = `, `"name": `, `name => `, `<name>` or `--name `, with all that comes before the value. */
const LEAD = new RegExp(
  String.raw`(${NAME})${QUOTE}?\]?${SPACE}{0,64}(=>|:=|==?|:|>|%3D)${SPACE}*|(?<!\S)(--[\w-]+)[ \t]+(?!-)`,
  'gi',
);
/** As the name of a property, `signature` only says whether a catalogue has one. */
const SIGNED_URL_PARAMETER = /signature$|^sig$/i;
const OPENING_QUOTE = new RegExp(QUOTE, 'y');
/** A bare value may hold any punctuation, so it ends only where the text around it plainly goes on. */
const BARE_END = new RegExp(
  String.raw`\s|$|</|[&;,](?=[\w.-]+[=:]|${QUOTE}[\w.-]+${QUOTE}:)|(?:(?<!\\)\\*["']|[}\],;])(?=[}\]"'\\]{0,16}(?:\s|$|,\\*["{[]))`,
  'g',
);

/** Where a quoted text ends. A quote with more backslashes than the opening one lies inside it. */
function closingQuote(text: string, from: number, quote: string): number {
  const mark = quote.replaceAll('\\', '');
  const depth = quote.length - mark.length;
  for (let at = text.indexOf(mark, from); at !== -1; at = text.indexOf(mark, at + 1)) {
    let slashes = 0;
    while (at - slashes > from && text[at - slashes - 1] === '\\') slashes += 1;
    if (slashes % (2 * depth + 2) === depth) return at - depth;
  }
  return text.length;
}

function quotedAt(
  text: string,
  at: number,
): { start: number; end: number; next: number } | undefined {
  OPENING_QUOTE.lastIndex = at;
  const [quote] = OPENING_QUOTE.exec(text) ?? [];
  if (!quote) return undefined;
  const end = closingQuote(text, at + quote.length, quote);
  return { start: at + quote.length, end, next: end + quote.length };
}

function bareEnd(text: string, from: number): number {
  BARE_END.lastIndex = from;
  return BARE_END.exec(text)?.index ?? text.length;
}

function bracketEnd(text: string, from: number): number {
  for (let at = from, depth = 0; at < text.length; at = quotedAt(text, at)?.next ?? at + 1) {
    if ('[{'.includes(text.charAt(at))) depth += 1;
    if (']}'.includes(text.charAt(at)) && --depth === 0) return bareEnd(text, at + 1);
  }
  return text.length;
}

function valueAt(text: string, at: number, isElement: boolean): { start: number; end: number } {
  const closingTag = isElement ? text.indexOf('</', at) : -1;
  if (closingTag !== -1) return { start: at, end: closingTag };
  const quoted = quotedAt(text, at);
  if (quoted) return quoted;
  const end = /[[{]/.test(text.charAt(at)) ? bracketEnd(text, at) : bareEnd(text, at);
  // These hold no secret, and JSON that has them must stay JSON.
  return /^(null|true|false)$/.test(text.slice(at, end)) ? { start: end, end } : { start: at, end };
}

/** A closing tag, or a host before its port. */
const isNoAssignment = (text: string, start: number, name: string, after: number) =>
  text.endsWith('</', start) ||
  ((text.endsWith('//', start) || name.includes('.')) &&
    /^:\d{1,5}(?![\w-])/.test(text.slice(after - 1, after + 6)));

/** As much of a value as it takes to judge it. */
const GLIMPSE = 200;

function isCredentialAt(text: string, at: number, name: string, lead: string): boolean {
  if (!mayNameCredential(name)) return false;
  const rest = text.slice(at, at + GLIMPSE);
  const { start, end } = valueAt(rest, 0, lead.endsWith('>') && !lead.endsWith('=>'));
  const value = rest.slice(start, end);
  // The scheme of a login that is already masked, or a structure whose own names are judged in turn.
  if (rest.startsWith(` ${MASK}`, end) || value.endsWith(MASK) || value.startsWith('<'))
    return false;
  const isProse = /^[\w .-]+:\s*$/.test(lead);
  return isCredential(name, /^[[{]/.test(rest) ? undefined : value, isProse ? 'prose' : 'data');
}

/** Masks what follows the name of a secret, and the `value` that follows such a name given as a value. */
export function maskAssignments(text: string): string {
  let masked = '';
  let done = 0;
  let label = '';
  LEAD.lastIndex = 0;
  for (let lead = LEAD.exec(text); lead; lead = LEAD.exec(text)) {
    const [name, at] = [lead[1] ?? lead[3] ?? '', LEAD.lastIndex];
    if (/^(id|name|key)$/i.test(name) && !text.endsWith('</', lead.index))
      label = /[\w.-]+/.exec(text.slice(at, at + 100))?.[0] ?? '';
    const subject = /^value$/i.test(name) ? label : name;
    const isSecret =
      namesSecret(subject) ||
      (lead[2] === '=' && SIGNED_URL_PARAMETER.test(name)) ||
      isCredentialAt(text, at, subject, lead[0]);
    if (!isSecret || isNoAssignment(text, lead.index, name, at)) continue;
    const { start, end } = valueAt(text, at, lead[2] === '>');
    if (start === end) continue;
    masked += text.slice(done, start) + MASK;
    done = end;
    LEAD.lastIndex = end;
  }
  return masked + text.slice(done);
}
