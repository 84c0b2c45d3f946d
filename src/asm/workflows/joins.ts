import { componentIdOf } from '../resources/component.js';
import { asEntries, asRows, isAttribute, isRow, type Row, unwrapScalar } from '../wire/value.js';

// Related components refer to each other by id, in two maps on each side.

const MAPS = ['relatedComponents', 'associatedComponents'] as const;

type Entries = [string, unknown][];

/** Replaces a map's entries, keeping its wire format, or else taking that of `like`. */
function withEntries(map: unknown, entries: Entries, like: unknown = map): Row {
  const attributes = Object.entries(isRow(map) ? map : {}).filter(([key]) => isAttribute(key));
  const hasSpelling = isRow(map) && ('entry' in map || asEntries(map).length > 0);
  const model = hasSpelling ? map : like;
  const spelled =
    isRow(model) && 'entry' in model
      ? [['entry', entries.map(([key, value]) => ({ key, value }))]]
      : entries;
  return Object.fromEntries([...attributes, ...spelled]);
}

/** Changes or drops the ids in a component's relations. */
export function renameJoins(part: Row, idFor: (id: string) => string | undefined): void {
  for (const name of MAPS) {
    const entries = asEntries(part[name]);
    if (entries.every(([id]) => idFor(id) === id)) continue;
    const renamed = entries.flatMap(([id, value]): Entries => {
      const key = idFor(id);
      return key ? [[key, value]] : [];
    });
    part[name] = withEntries(part[name], renamed);
  }
  const source = unwrapScalar(part.clonedFromId);
  if (typeof source !== 'string' || source === '') return;
  part.clonedFromId = idFor(source) ?? null;
  if (!part.clonedFromId && unwrapScalar(part.cloned)) part.cloned = false;
}

const termOf = (terms: unknown, name: string) =>
  asEntries(terms).find(([key]) => key === name)?.[1];

/** The relation that led to a copy's original, with the copy's name and the next place in the order. */
function termsFor(copy: Row, original: unknown, siblings: Entries, like: unknown): Row {
  const orders = siblings.map(
    ([, terms]) => Number(unwrapScalar(termOf(terms, 'install_order'))) || 0,
  );
  const terms = new Map(asEntries(original)).set('name', copy.name);
  if (orders.includes(Number(unwrapScalar(terms.get('install_order')))))
    terms.set('install_order', String(Math.max(...orders) + 1));
  return withEntries(original, [...terms], like);
}

/** Adds the reverse of each of a copy's relations. `source` is the template that had the original. */
export function mirrorJoins(
  copy: Row,
  originalId: string,
  components: readonly Row[],
  source: Row,
  originalIdOf: (id: string) => string,
): void {
  const copyId = componentIdOf(copy) ?? '';
  for (const name of MAPS) {
    for (const [id, own] of asEntries(copy[name])) {
      const other = components.find((part) => componentIdOf(part) === id);
      if (!other) continue;
      const siblings = asEntries(other[name]).filter(([key]) => key !== copyId);
      const counterpart = asRows(source.components).find(
        (part) => componentIdOf(part) === originalIdOf(id),
      );
      const value =
        name === 'relatedComponents'
          ? copy.name
          : termsFor(copy, termOf(counterpart?.[name], originalId), siblings, own);
      other[name] = withEntries(other[name], [...siblings, [copyId, value]], copy[name]);
    }
  }
}
