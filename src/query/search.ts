import { type Fields, readOrNull, type Shape } from '../asm/model/fields.js';
import { asRows, type Row } from '../asm/wire/value.js';
import { badInput } from '../base/errors.js';
import { onceFor } from '../base/remember.js';
import { partOfAddress, wholeAddress } from './hardware-address.js';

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

type Walk = (row: Row, found: Findable[]) => void;

/** Nothing for a shape in which nothing can be found, so that its rows are never gone through. */
function walkOf(shape: Shape, path: string[], more: MoreFields): Walk | undefined {
  const extra = more(shape);
  const steps = Object.entries({ ...shape.fields, ...extra }).flatMap(([name, field]): Walk[] => {
    if (field.kind === 'many' || field.kind === 'one') {
      const inner = walkOf(field.shape, [...path, name], more);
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

/** The ways in which a row is searched, the better first: its own fields before its parts'. */
const VIEWS = [false, true].flatMap((isPart) =>
  [false, true].map((isAddress) => ({
    isAddress,
    lineOf: ({ path, value }: Findable) => {
      if (path.includes('.') !== isPart) return undefined;
      return isAddress ? wholeAddress(fold(value)) : fold(value);
    },
  })),
);

export interface Needle {
  text: string;
  /** Its hex digits, if it reads as a MAC address or part of one. */
  address: string | undefined;
}

export function needleOf(given: string): Needle {
  if (given.length > MAX_SEARCH_LENGTH)
    throw badInput(
      `\`text\` has ${given.length} characters; at most ${MAX_SEARCH_LENGTH} are taken.`,
    );
  const text = fold(given);
  if (text === '') throw badInput('`text` is empty.');
  return { text, address: partOfAddress(text) };
}

export interface Match {
  /** Lower is better: all of a value, its start, or any part; and then by view. */
  grade: number;
  /** The value as it was compared. */
  line: string;
  view: (typeof VIEWS)[number];
}

/** Searches the rows of one shape. Each row's texts are gathered once, into a line apiece. */
export class Searcher {
  readonly #walk: Walk | undefined;

  readonly #linesOf = onceFor((row: Row) => {
    const texts = this.#textsOf(row);
    return VIEWS.map(({ lineOf }) =>
      ['', ...new Set(texts.flatMap((text) => lineOf(text) ?? [])), ''].join('\n'),
    );
  });

  constructor(shape: Shape, more: MoreFields) {
    this.#walk = walkOf(shape, [], more);
  }

  bestMatch(row: Row, needle: Needle): Match | undefined {
    const views = this.#linesOf(row);
    let best: Match | undefined;
    for (const [index, view] of VIEWS.entries()) {
      const [lines = '', sought] = [views[index], view.isAddress ? needle.address : needle.text];
      if (sought === undefined || !lines.includes(sought)) continue;
      const places = [`\n${sought}\n`, `\n${sought}`, sought].map((form) => lines.indexOf(form));
      const kind = places.findIndex((place) => place !== -1);
      const grade = kind * VIEWS.length + index - Number(view.isAddress);
      if (best && best.grade <= grade) continue;
      const start = lines.lastIndexOf('\n', places[kind]) + 1;
      best = { grade, view, line: lines.slice(start, lines.indexOf('\n', start)) };
    }
    return best;
  }

  /** Where in a row a match is. */
  locate(row: Row, { view, line }: Match): Findable | undefined {
    const places = this.#textsOf(row).filter((text) => view.lineOf(text) === line);
    // A NIC's two addresses are usually one, and then it is the address in use.
    return places.find(({ path }) => !path.endsWith('.permanent')) ?? places[0];
  }

  #textsOf(row: Row): Findable[] {
    const found: Findable[] = [];
    this.#walk?.(row, found);
    return found;
  }
}
