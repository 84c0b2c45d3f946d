function quantileBy<Item>(items: readonly Item[], share: number, key: (item: Item) => number) {
  const item = items.toSorted((a, b) => key(a) - key(b))[Math.floor(items.length * share)];
  if (item === undefined) throw new Error('There is nothing to take a quantile of.');
  return item;
}

export const medianBy = <Item>(items: readonly Item[], key: (item: Item) => number) =>
  quantileBy(items, 0.5, key);

export const quantile = (values: readonly number[], share: number) =>
  quantileBy(values, share, (value) => value);

export const median = (values: readonly number[]) => quantile(values, 0.5);
