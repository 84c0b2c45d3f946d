import type { Resource } from '../asm/model/resource.js';
import type { Row } from '../asm/wire/value.js';
import type { Condition, FilterLink } from '../query/filter.js';
import type { Join } from './loaders.js';

export type { Join };

/** A way from one entity to others, for fields and filters alike. */
export interface Link extends FilterLink {
  to: Resource;
  follow: Join<Row | null | Row[]>;
}

export type Filter = Condition<Link>;
