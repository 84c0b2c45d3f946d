import { a } from '../../base/english.js';
import { badResponse } from '../../base/errors.js';
import type { QueryParameters } from '../paths.js';
import type { Dialect } from '../product.js';
import type { Row } from '../wire/value.js';
import { type Fields, readOrNull, type Shape, type TextField } from './fields.js';

/** How a list leaves parts of its rows out, and how to get them. */
export interface Abridgement {
  /** Asks a list for full rows. It may be ignored, so `looksFull` checks. */
  parameters: QueryParameters;
  looksFull(row: Row): boolean;
  /** Takes from a row what a list may leave out, which is most of its size. */
  abridge?(row: Row): void;
  fullRowBytes: number;
  /** Whether a GET by id is no better, so that only the list with `parameters` will do. */
  itemMayBeAbridged?: boolean;
}

/** A part of a row that a list leaves out if asked to. */
export interface OptionalPart {
  /** The parameter to set to false. */
  parameter: string;
  /** The properties that go with it. If no field or link reads any, it is never asked for. */
  properties: readonly string[];
}

/** What the lists of one dialect have beyond ASM's. */
export interface ListExtensions {
  filterColumns?: Readonly<Record<string, string>>;
  sortColumns?: Readonly<Record<string, string>>;
  optionalParts?: readonly OptionalPart[];
  /** For each link that may do without optional parts, the properties that it reads. */
  linkReads?: Readonly<Record<string, readonly string[]>>;
  /** Further parameters that ask for full rows. */
  fullParameters?: QueryParameters;
  /** Where there is no list: each row is at `path` below a row of `parent`, and has its id. */
  below?: { parent: Resource; path: string; rowOf(id: string, found: Row | null): Row };
}

/** An ASM collection. Decoding, loaders, filters and parameters all follow from this. */
export interface Resource<F extends Fields & { refId: TextField } = Fields & { refId: TextField }>
  extends Shape<F> {
  path: string;
  /** The root element of a new one in XML. */
  xmlRoot: string;
  /** Whether it must be written as XML, whatever ASM_FORMAT says. */
  writesXml?: boolean;
  /** ASM's column for each of our fields, where the evidence attests one. */
  filterColumns: Readonly<Record<string, string>>;
  sortColumns: Readonly<Record<string, string>>;
  /** The size of a typical list entry, which sizes pages until real ones have been seen. */
  rowBytes: number;
  /** Up to this many ids are fetched one by one; more take one scan. 0: there is no GET by id. */
  maxSingleGets: number;
  /** Whether ASM has a list of them at `path`. */
  listed: boolean;
  /** Whether the list takes `offset` and `limit`. */
  paged: boolean;
  /** The statuses with which a GET by id says that there is no such item. */
  absentStatuses: readonly number[];
  /** Whether the list is known to answer 404, or with no body, when it is empty. */
  emptyIs404: boolean;
  /** Whether the list is known to have no body when it is empty. */
  emptyIsBlank: boolean;
  /** Whether a GET by id is known to answer with no body when there is no such item. */
  absentIsBlank: boolean;
  hasCount: boolean;
  /** Whether the mirror keeps of a row's parts only what their fields read. No link may read them. */
  trimsParts?: boolean;
  /** Properties without a field, which `doctor` does not call unknown. */
  otherProperties: readonly string[];
  abridged?: Abridgement;
  on?: Partial<Record<Dialect, ListExtensions>>;
}

type Declared = 'path' | 'xmlRoot';

export function resource<F extends Fields & { refId: TextField }>(
  shape: Shape<F>,
  declaration: Pick<Resource, Declared> & Partial<Omit<Resource, keyof Shape | Declared>>,
): Resource<F> {
  return {
    ...shape,
    key: ['refId'],
    filterColumns: {},
    sortColumns: {},
    rowBytes: 2000,
    maxSingleGets: 4,
    listed: true,
    paged: true,
    absentStatuses: [404],
    emptyIs404: false,
    emptyIsBlank: false,
    absentIsBlank: false,
    hasCount: false,
    otherProperties: [],
    ...declaration,
  };
}

export function idOf({ name, fields }: Resource, row: Row): string {
  const id = readOrNull(fields.refId, row);
  if (id) return id;
  throw badResponse(`ASM sent ${a(name)} without an id.`);
}

export const idsIn = (resource: Resource, copies: readonly Row[]) =>
  copies.map((copy) => readOrNull(resource.fields.refId, copy));

/** Makes a filter that passes each id once, over all the rows that it is given. */
export function firstOfEachId(resource: Resource): (row: Row) => boolean {
  const ids = new Set<string>();
  return (row) => ids.size < ids.add(idOf(resource, row)).size;
}
