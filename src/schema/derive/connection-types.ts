import type { ObjectRef } from '@pothos/core';
import type { Shape } from '../../asm/model/fields.js';
import type { Row } from '../../asm/wire/value.js';
import { A } from '../../base/english.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import type { Key } from '../../loaders/link.js';
import type { Grouping } from '../../query/counts.js';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from '../../query/page.js';
import { builder, type SchemaTypes } from '../builder.js';
import { unbuilt } from './answer-size.js';
import { countTypesOf, groupKeys } from './counts.js';
import { oncePerField } from './selection.js';

/** A page of any list, and what can be asked of that list. */
export interface Connection {
  readonly rows: readonly Row[];
  cursorAt(index: number): string | null;
  hasNextPage(): MaybePromise<boolean>;
  hasPreviousPage(): MaybePromise<boolean>;
  count(): MaybePromise<number>;
  /** `check` may throw, to spare the work when its turn has come. */
  groups(keys: readonly Key[], check: () => void): MaybePromise<Grouping>;
}

interface Edge {
  connection: Connection;
  index: number;
  row: Row;
}

const PageInfo = builder.objectRef<Connection>('PageInfo').implement({
  description: 'Where a page stands in its list.',
  fields: (t) => ({
    hasNextPage: t.boolean({
      nullable: false,
      description:
        'Whether rows follow it. With `first` and `before`, only those before that cursor count.',
      resolve: (connection) => connection.hasNextPage(),
    }),
    hasPreviousPage: t.boolean({
      nullable: false,
      description:
        'Whether rows come before it. With `last` and `after`, only those after that cursor count.',
      resolve: (connection) => connection.hasPreviousPage(),
    }),
    startCursor: t.string({
      description: 'The cursor of its first row, for `before`.',
      resolve: (connection) => connection.cursorAt(0),
    }),
    endCursor: t.string({
      description: 'The cursor of its last row, for `after`.',
      resolve: (connection) => connection.cursorAt(connection.rows.length - 1),
    }),
  }),
});

export function connectionTypeOf<Node extends Row>(
  shape: Shape,
  type: ObjectRef<SchemaTypes, Node>,
) {
  const { name } = shape;
  const node = type as unknown as ObjectRef<SchemaTypes, Row>;
  const keysOf = oncePerField((_, by: string[]) => groupKeys(shape, by));
  const edge = builder.objectRef<Edge>(`${name}Edge`).implement({
    description: `${A(name)} with its cursor.`,
    fields: (t) => ({
      node: t.expose('row', { type: node, nullable: false, description: 'The row.' }),
      cursor: t.string({
        nullable: false,
        description: 'Its place, under this filter and order.',
        resolve: ({ connection, index }) => connection.cursorAt(index) ?? '',
      }),
    }),
  });
  return builder.objectRef<Connection>(`${name}Connection`).implement({
    description: `A page of ${name}.`,
    extensions: { shape },
    fields: (t) => ({
      nodes: t.field({
        type: [node],
        nullable: false,
        description: 'The rows.',
        resolve: ({ rows }) => rows,
      }),
      edges: t.field({
        type: [edge],
        nullable: false,
        description: 'The rows with their cursors.',
        resolve: (connection) => connection.rows.map((row, index) => ({ connection, index, row })),
      }),
      pageInfo: t.field({
        type: PageInfo,
        nullable: false,
        description: 'Where the page stands.',
        resolve: (connection) => connection,
      }),
      totalCount: t.int({
        description:
          'How many rows match the filter, on all pages. It costs nothing unless selected.',
        resolve: (connection) => connection.count(),
      }),
      counts: t.field({
        type: [countTypesOf(shape).group],
        description:
          'The rows that match the filter, on all pages, counted and summed in groups. The largest comes first.',
        args: {
          by: t.arg({
            type: [countTypesOf(shape).by],
            required: true,
            description:
              'The fields and links that a group shares. With none, all rows are one group.',
          }),
        },
        resolve: (connection, { by }, context, info) =>
          unbuilt(connection.groups(keysOf(info, by), () => context.charge(0))),
      }),
    }),
  });
}

export function pagingArguments(
  t: Pick<PothosSchemaTypes.ObjectFieldBuilder<SchemaTypes, Row>, 'arg'>,
) {
  const size = `${DEFAULT_PAGE_SIZE} by default, and at most ${MAX_PAGE_SIZE}.`;
  return {
    first: t.arg.int({ description: `How many rows from the start: ${size}` }),
    after: t.arg.string({ description: 'Begin after this cursor.' }),
    last: t.arg.int({ description: `How many rows from the end: ${size}` }),
    before: t.arg.string({ description: 'End before this cursor.' }),
  };
}
