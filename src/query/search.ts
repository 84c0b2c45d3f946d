import { type Range, rangeHolds } from '../asm/model/address-ranges.js';
import { type Field, type Fields, readOrNull, type Shape } from '../asm/model/fields.js';
import { parseIp, parseIpv6 } from '../asm/model/ip-address.js';
import { asRows, type Row } from '../asm/wire/value.js';
import { badInput } from '../base/errors.js';
import { onceFor } from '../base/remember.js';
import { hardwareAddresses, hardwareDigits, hexDigitsIn, ipAddresses } from './addresses.js';

/** Fields that say which thing it is, however deep in an entity. */
const IDENTIFIERS =
  /^(serviceTag|assetTag|serialNumber|hostName|wwpn|wwnn|iscsiIqn|current|permanent)$|(ip|mac)Address$/i;
/** Fields that count for an entity and its own parts. Deeper down they are only captions. */
const LABELS =
  /^(name|displayName|idracName|label|username|model|deviceModel|productName|partNumber|gateway|startIp|endIp)$/;

const MAX_SEARCH_LENGTH = 256;

/** A text that can be found, and the path of fields that leads to it. */
export interface Findable {
  path: string;
  value: string;
}

/** A shape's links to its own parts, as fields, and texts to search whatever their name. */
export type MoreFields = (shape: Shape) => Fields;

/** Whether a field is to be left out, with all below it. */
export type Skips = (shape: Shape, name: string, field: Field) => boolean;

type Walk = (row: Row, found: Findable[]) => void;

interface Plan {
  more: MoreFields;
  skips: Skips;
  /** Gathers the paths of the texts. */
  places: string[];
}

/** Nothing for a shape in which nothing can be found, so that its rows are never gone through. */
function walkOf(shape: Shape, path: string[], plan: Plan): Walk | undefined {
  const extra = plan.more(shape);
  const steps = Object.entries({ ...shape.fields, ...extra }).flatMap(([name, field]): Walk[] => {
    if (plan.skips(shape, name, field)) return [];
    if (field.kind === 'many' || field.kind === 'one') {
      const inner = walkOf(field.shape, [...path, name], plan);
      if (!inner) return [];
      return [
        (row, found) => {
          for (const part of asRows(readOrNull<unknown>(field, row))) inner(part, found);
        },
      ];
    }
    const counts =
      name in extra || IDENTIFIERS.test(name) || (path.length <= 1 && LABELS.test(name));
    if (field.kind !== 'text' || !counts) return [];
    const place = [...path, name].join('.');
    plan.places.push(place);
    return [
      (row, found) => {
        const value = readOrNull(field, row);
        if (value) found.push({ path: place, value });
      },
    ];
  });
  if (steps.length === 0) return undefined;
  return (row, found) => {
    for (const step of steps) step(row, found);
  };
}

const fold = (text: string) => text.trim().toLowerCase().replaceAll('\n', ' ');

/** A MAC address as its digits, and an IPv6 address both short and in full. */
function spellingsOf(value: string): string[] {
  const digits = hardwareDigits(value);
  if (digits) return [digits];
  return parseIpv6(value) ? ipAddresses.spellings(value) : [];
}

/** The ways in which a row is searched, the better first: its own fields before its parts'. */
const VIEWS = [false, true].flatMap((isPart) =>
  [false, true].map((isAddress) => ({
    isAddress,
    linesOf: ({ path, value }: Findable) => {
      if (path.includes('.') !== isPart) return [];
      return isAddress ? spellingsOf(fold(value)) : [fold(value)];
    },
  })),
);

export interface Needle {
  /** What to look for in values as they are written. */
  texts: string[];
  /** What to look for in the other spellings of addresses. */
  addresses: string[];
  /** The whole IP addresses that it stands for. */
  ips: string[];
}

/** Fewer bare digits are in too many addresses, so they count only at the end of one. */
const MIN_INNER_DIGITS = 6;

export function needleOf(given: string): Needle {
  if (given.length > MAX_SEARCH_LENGTH)
    throw badInput(
      `\`text\` has ${given.length} characters; at most ${MAX_SEARCH_LENGTH} are taken.`,
    );
  const text = fold(given);
  if (text === '') throw badInput('`text` is empty.');
  const ipParts = ipAddresses.parts(text);
  const digits = hardwareAddresses
    .parts(text)
    .map((part) =>
      part.includes(':') || part.length >= MIN_INNER_DIGITS ? hexDigitsIn(part) : `${part}\n`,
    );
  return {
    texts: [...new Set([text, ...ipParts])],
    addresses: [...digits, ...ipParts.filter((part) => part.includes(':'))],
    ips: ipAddresses.meantBy(text).filter(parseIp),
  };
}

/** Lower is better: all of a value, a range that holds it, a value's start, or any part. */
const GRADES = { whole: 0, range: 1, start: 2, part: 3 };

export interface Match {
  /** One of `GRADES`, and then by view. */
  grade: number;
  /** The value as it was compared. */
  line: string;
  where: (typeof VIEWS)[number] | Findable;
}

/** The best place of a text in some lines, and the line there. */
function bestLine(lines: string, sought: string) {
  if (!lines.includes(sought)) return undefined;
  const forms = [
    [GRADES.whole, `\n${sought}\n`],
    [GRADES.start, `\n${sought}`],
  ] as const;
  const [grade, form] = forms.find(([, text]) => lines.includes(text)) ?? [GRADES.part, sought];
  const start = lines.lastIndexOf('\n', lines.indexOf(form)) + 1;
  return { grade, line: lines.slice(start, lines.indexOf('\n', start)) };
}

/** The address ranges among a row's own parts. */
function rangesIn(shape: Shape): (row: Row) => { path: string; range: Range }[] {
  const readers = Object.entries(shape.fields).flatMap(([path, field]) => {
    if (field.kind !== 'many') return [];
    const { startIp, endIp } = field.shape.fields;
    if (startIp?.kind !== 'text' || endIp?.kind !== 'text') return [];
    return (row: Row) =>
      (readOrNull(field, row) ?? []).map((part) => ({
        path,
        range: [readOrNull(startIp, part), readOrNull(endIp, part)] as const,
      }));
  });
  return (row) => readers.flatMap((read) => read(row));
}

/** Searches the rows of one shape. Each row's texts are gathered once, into a line apiece. */
export class Searcher {
  /** The paths at which it looks. */
  readonly places: string[] = [];
  readonly #walk: Walk | undefined;
  readonly #rangesOf: ReturnType<typeof rangesIn>;

  readonly #linesOf = onceFor((row: Row) => {
    const texts = this.#textsOf(row);
    return VIEWS.map(({ linesOf }) => ['', ...new Set(texts.flatMap(linesOf)), ''].join('\n'));
  });

  constructor(shape: Shape, more: MoreFields, skips: Skips) {
    this.#walk = walkOf(shape, [], { more, skips, places: this.places });
    this.#rangesOf = rangesIn(shape);
  }

  bestMatch(row: Row, needle: Needle): Match | undefined {
    const views = this.#linesOf(row);
    let best = this.#rangeMatch(row, needle);
    for (const [index, view] of VIEWS.entries()) {
      for (const sought of view.isAddress ? needle.addresses : needle.texts) {
        const found = bestLine(views[index] ?? '', sought);
        if (!found) continue;
        const grade = found.grade * VIEWS.length + index - Number(view.isAddress);
        if (!best || grade < best.grade) best = { grade, line: found.line, where: view };
      }
    }
    return best;
  }

  #rangeMatch(row: Row, { ips }: Needle): Match | undefined {
    if (ips.length === 0) return undefined;
    const found = this.#rangesOf(row).find(({ range }) => ips.some((ip) => rangeHolds(range, ip)));
    if (!found) return undefined;
    const value = found.range.join('-');
    return { grade: GRADES.range * VIEWS.length, line: value, where: { path: found.path, value } };
  }

  /** Where in a row a match is. */
  locate(row: Row, { where, line }: Match): Findable | undefined {
    if ('path' in where) return where;
    const places = this.#textsOf(row).filter((text) => where.linesOf(text).includes(line));
    // A NIC's two addresses are usually one, and then it is the address in use.
    return places.find(({ path }) => !path.endsWith('.permanent')) ?? places[0];
  }

  #textsOf(row: Row): Findable[] {
    const found: Findable[] = [];
    this.#walk?.(row, found);
    return found;
  }
}
