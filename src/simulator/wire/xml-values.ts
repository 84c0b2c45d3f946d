import { isRow, type Row, rowOf } from '../rows.js';
import {
  BOOLEAN_PROPERTIES,
  LIST_PROPERTIES,
  NUMBER_PROPERTIES,
  OBJECT_PROPERTIES,
} from './shapes.js';
import type { XmlElement } from './xml-parser.js';

const NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;

/**
 * The value that JSON would have carried. `like` is what the estate held in the same place: it
 * gives the types of properties that no table knows, and the lists that XML cannot show as empty.
 */
function toValue(element: XmlElement, like: unknown): unknown {
  const { name, children, text } = element;
  if (element.nil) return null;
  if (children.length === 0) {
    const isObject = text.trim() === '' && (isRow(like) || OBJECT_PROPERTIES.has(name));
    return isObject ? toRow(element, rowOf(like)) : toScalar(element, like);
  }
  const keepsEntries = isRow(like) ? 'entry' in like : name !== 'relatedComponents';
  const isMap = !keepsEntries && children.every((child) => child.name === 'entry');
  return isMap ? toMap(element, rowOf(like)) : toRow(element, rowOf(like));
}

function toScalar({ name, text }: XmlElement, like: unknown): unknown {
  if (like != null && !isRow(like) && !Array.isArray(like) && String(like) === text) return like;
  const isBoolean = BOOLEAN_PROPERTIES.has(name) || typeof like === 'boolean';
  if (isBoolean && (text === 'true' || text === 'false')) return text === 'true';
  // A parameter's value is text, even where an old recording has a number.
  const isNumber = NUMBER_PROPERTIES.has(name) || (typeof like === 'number' && name !== 'value');
  return isNumber && NUMBER.test(text) ? Number(text) : text;
}

function toMap(element: XmlElement, like: Row): Row {
  return Object.fromEntries(
    element.children.map(({ children }) => {
      const key = children.find((child) => child.name === 'key')?.text ?? '';
      const value = children.find((child) => child.name === 'value');
      return [key, value ? toValue(value, like[key]) : null];
    }),
  );
}

export function toRow(element: XmlElement, like: Row): Row {
  const groups = new Map<string, XmlElement[]>();
  for (const child of element.children) {
    const group = groups.get(child.name);
    if (group) group.push(child);
    else groups.set(child.name, [child]);
  }
  for (const [name, value] of Object.entries(like)) {
    if (Array.isArray(value) && !groups.has(name)) groups.set(name, []);
  }
  return Object.fromEntries(
    [...groups].map(([name, group]) => [name, toProperty(group, like[name])]),
  );
}

function toProperty(group: XmlElement[], like: unknown): unknown {
  const [first] = group;
  if (first && group.length === 1) {
    const wasSingle = like !== undefined && like !== null && !Array.isArray(like);
    const isList = Array.isArray(like) || (LIST_PROPERTIES.has(first.name) && !wasSingle);
    if (first.nil || !isList) return toValue(first, like);
  }
  const earlier: unknown[] = Array.isArray(like) ? like : [];
  return group.map((item, index) => toValue(item, counterpart(item, index, earlier)));
}

/** The earlier item with the same id, else the one in the same place, else any. */
function counterpart(item: XmlElement, index: number, earlier: unknown[]): unknown {
  const id = item.children.find((child) => child.name === 'id')?.text;
  const hasSameId = (other: unknown) => id !== undefined && rowOf(other).id === id;
  if (hasSameId(earlier[index])) return earlier[index];
  return earlier.find(hasSameId) ?? earlier[index] ?? earlier[0];
}
