import type { Shape } from '../../asm/model/fields.js';
import { remember } from '../../base/remember.js';
import type { Link } from '../../loaders/link.js';

const links = new Map<Shape, Map<string, Link>>();

/** Filters, orders and groups can use every link that is registered before the schema is built. */
export const linksOf = (shape: Shape): Map<string, Link> => remember(links, shape, () => new Map());
