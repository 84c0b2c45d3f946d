import type { Resource } from './model/resource.js';

/** A row that a write may have changed or, without `refId`, any row of a list. */
export interface Touch {
  resource: Resource;
  refId?: string;
}

export type Touched = readonly Touch[] | 'all';
