/** How many characters must be added, dropped, changed or swapped to turn one text into the other. */
export function editDistance(from: string, to: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i += 1) {
    const row = [i + 1];
    for (let j = 0; j < to.length; j += 1) {
      const isSwap = i > 0 && j > 0 && from[i] === to[j - 1] && from[i - 1] === to[j];
      const changed = (last[j] ?? 0) + (from[i] === to[j] ? 0 : 1);
      const others = [row[j], last[j + 1], isSwap ? beforeLast[j - 1] : Infinity];
      row.push(Math.min(changed, ...others.map((edits = 0) => edits + 1)));
    }
    [beforeLast, last] = [last, row];
  }
  return last[to.length] ?? 0;
}

/**
 * The name that was most likely meant, whatever its case, or none if all differ in more than half.
 * `key` gives the part of a name that counts.
 */
export function nearestName(
  given: string,
  names: Iterable<string>,
  key = (name: string) => name,
): string | undefined {
  const wanted = key(given).toLowerCase();
  let nearest: { name: string; share: number } | undefined;
  for (const name of names) {
    const known = key(name).toLowerCase();
    // It cannot be near, and a long text would take long to compare.
    if (wanted.length > 2 * known.length) continue;
    const share = editDistance(wanted, known) / Math.max(wanted.length, known.length);
    if (share <= 0.5 && share < (nearest?.share ?? 1)) nearest = { name, share };
  }
  return nearest?.name;
}
