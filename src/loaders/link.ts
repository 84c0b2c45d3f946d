import { asRows, type Row } from '../asm/wire/value.js';
import type { Condition, FilterLink } from '../query/filter.js';
import type { SortKey } from '../query/order.js';
import type { Join, Loaders } from './loaders.js';

export type { Join };

/** A way from a row to others, for fields, filters, orders and groups alike. */
export interface Link extends FilterLink {
  follow: Join<Row | null | Row[]>;
}

export type Filter = Condition<Link>;

export type Key = SortKey & { via?: Link | undefined };

/** Keys that read some rows as any key does, their links having been followed. */
export const resolvedKeys = (keys: readonly Key[], rows: readonly Row[], loaders: Loaders) =>
  Promise.all(
    keys.map(async ({ via, ...key }): Promise<SortKey> => {
      if (!via) return key;
      await loaders.followAll(via.follow, rows);
      return { ...key, rowOf: (row) => asRows(loaders.follow(via.follow, row))[0] };
    }),
  );
