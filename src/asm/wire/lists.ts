import { badResponse } from '../errors.js';
import type { WireDocument } from './document.js';
import { asList, isAttribute, isRow, type Row, TEXT_KEY, unwrapScalar } from './value.js';

/** What a wrapper holds beside its rows. The counts are no help: one reads 0 beside a row. */
const WRAPPER_PROPERTIES = new Set(['totalRecords', 'totalCount', 'paging', 'link']);

const isBlank = (value: unknown) =>
  value === undefined || (typeof value === 'string' && value.trim() === '');

/** The items of a list reply: a bare array, an object around one, or an XML root's children. */
export function listItems({ format, value }: WireDocument): unknown[] {
  if (Array.isArray(value)) return value;
  if (isBlank(unwrapScalar(value))) return [];
  if (isRow(value) && !(TEXT_KEY in value)) {
    const keys = Object.keys(value).filter((key) => !isAttribute(key));
    const lists = keys.filter((key) => !WRAPPER_PROPERTIES.has(key)).map((key) => value[key]);
    const isWrapper = lists.every((list) => list === null || Array.isArray(list));
    if (format === 'xml' || (keys.length > 0 && isWrapper)) return lists.flatMap(asList);
  }
  throw badResponse('ASM sent something other than a list.');
}

export function listRows(document: WireDocument): Row[] {
  const items = listItems(document);
  if (items.every(isRow)) return items;
  throw badResponse('ASM sent a list whose entries are not objects.');
}

/** The object in a reply, or null for an empty body. */
export function itemRow({ format, value }: WireDocument): Row | null {
  if (isRow(value)) return value;
  if (isBlank(value)) return format === 'xml' ? {} : null;
  throw badResponse('ASM sent something other than an object.');
}
