import { badResponse } from '../../base/errors.js';
import { onceFor } from '../../base/remember.js';
import type { WireDocument } from './document.js';
import { asList, isAttribute, isRow, type Row, TEXT_KEY, unwrapScalar } from './value.js';

/** A list wrapper's other properties. Its counts are unreliable: ASM has sent 0 along with a row. */
const WRAPPER_PROPERTIES = new Set(['totalRecords', 'totalCount', 'paging', 'link']);

const ERROR_NAME = /error|fault$|exception|^messages$/i;

const isBlank = (value: unknown) =>
  value === undefined || (typeof value === 'string' && value.trim() === '');

/** The items of a list reply: a bare array, an object around one, or an XML root's children. */
export function listItems({ format, root, value }: WireDocument): unknown[] {
  if (Array.isArray(value)) return value;
  const names = [root, ...(isRow(value) ? Object.keys(value) : [])];
  if (names.some((name) => ERROR_NAME.test(name)))
    throw badResponse('ASM sent an error in place of a list.');
  if (isBlank(unwrapScalar(value))) return [];
  if (isRow(value) && !(TEXT_KEY in value)) {
    const keys = Object.keys(value).filter((key) => !isAttribute(key));
    const lists = keys.filter((key) => !WRAPPER_PROPERTIES.has(key)).map((key) => value[key]);
    const isWrapper = lists.every((list) => list === null || Array.isArray(list));
    if (
      format === 'xml' ||
      (isWrapper && (lists.length > 0 || value.totalRecords === 0 || value.totalCount === 0))
    )
      return lists.flatMap(asList);
  }
  throw badResponse('ASM sent something other than a list.');
}

/** Checked once, since thousands of fields may share a reply. */
export const listRows = onceFor((document: WireDocument): Row[] => {
  const items = listItems(document);
  if (items.every(isRow)) return items;
  throw badResponse('ASM sent a list whose entries are not objects.');
});

/** The object in a reply, or null for an empty body. */
export function itemRow({ format, value }: WireDocument): Row | null {
  if (isRow(value)) return value;
  if (isBlank(value)) return format === 'xml' ? {} : null;
  throw badResponse('ASM sent something other than an object.');
}

/** The object in a reply that must not be empty. */
export function answerRow(document: WireDocument): Row {
  const row = itemRow(document);
  if (row) return row;
  throw badResponse('ASM sent no body in place of an answer.');
}
