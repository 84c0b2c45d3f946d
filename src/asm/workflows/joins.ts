import { componentIdOf } from '../resources/component.js';
import { asEntries, asRows, isAttribute, isRow, type Row, unwrapScalar } from '../wire/value.js';

// A component names those that it is joined to in two maps, and each of them names it back.

const MAPS = ['relatedComponents', 'associatedComponents'] as const;

type Entries = [string, unknown][];

/** A map with other entries, in the spelling that it has, or else in that of `like`. */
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

/** Renames, or drops, what a component names. */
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

/** The terms on which a component's original was named, under the copy's name and next in order. */
function termsFor(copy: Row, original: unknown, siblings: Entries, like: unknown): Row {
  const orders = siblings.map(
    ([, terms]) => Number(unwrapScalar(termOf(terms, 'install_order'))) || 0,
  );
  const terms = new Map(asEntries(original)).set('name', copy.name);
  if (orders.includes(Number(unwrapScalar(terms.get('install_order')))))
    terms.set('install_order', String(Math.max(...orders) + 1));
  return withEntries(original, [...terms], like);
}

/** Makes each component that a copy names name it back. `source` is the template that had the original. */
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
