import type { Shape } from '../../asm/model/fields.js';
import type { Resource } from '../../asm/model/resource.js';
import { ENTITIES } from '../../asm/resources/index.js';
import type { Row } from '../../asm/wire/value.js';
import type { Join, Link } from '../../loaders/link.js';
import { builder } from '../builder.js';
import { charged, chargedOne } from './answer-size.js';
import { connectionField } from './connections.js';
import { filterThrough } from './filters.js';
import { typeOf } from './shapes.js';

/** A link between two entities can be filtered through as well. */
function register(from: Shape, name: string, to: Shape, link: Omit<Link, 'to'>): void {
  const [source, target] = [from, to].map((shape) => ENTITIES.find((entity) => entity === shape));
  if (source && target) filterThrough(source, name, { ...link, to: target });
}

export function linkOne(
  from: Shape,
  name: string,
  to: Shape,
  description: string,
  follow: Join<Row | null>,
): void {
  const type = typeOf(to);
  register(from, name, to, { arity: 'one', follow });
  builder.objectField(typeOf(from), name, (t) =>
    t.field({
      type,
      description,
      resolve: (row, _, context, info) =>
        chargedOne(context.loaders.follow(follow, row), context, info),
    }),
  );
}

export function linkList(
  from: Shape,
  name: string,
  to: Shape,
  description: string,
  follow: Join<Row[]>,
): void {
  const type = typeOf(to);
  register(from, name, to, { arity: 'list', follow });
  builder.objectField(typeOf(from), name, (t) =>
    t.field({
      type: [type],
      description,
      resolve: (row, _, context, info) =>
        charged(context.loaders.follow(follow, row), context, info),
    }),
  );
}

/** For a link that can lead to more rows than a list should hold. */
export function linkConnection(
  from: Resource,
  name: string,
  to: Resource,
  description: string,
  follow: Join<Row[]>,
): void {
  register(from, name, to, { arity: 'connection', follow });
  builder.objectField(
    typeOf(from),
    name,
    connectionField<Row>(to, { description, rows: (row, loaders) => loaders.follow(follow, row) }),
  );
}
