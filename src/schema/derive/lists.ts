import type { FieldMap, ObjectRef } from '@pothos/core';
import type { GraphQLResolveInfo } from 'graphql';
import type { Shape } from '../../asm/model/fields.js';
import type { Row } from '../../asm/wire/value.js';
import { andThen, type MaybePromise } from '../../base/maybe-promise.js';
import type { Loaders } from '../../loaders/loaders.js';
import { select } from '../../loaders/select.js';
import type { SchemaTypes } from '../builder.js';
import { filterOf, readFilter } from './filters.js';
import { dataMemo, oncePerField } from './selection.js';

/** A join, which may look at what is selected and filtered by. */
export type RowsOf = (
  row: Row,
  loaders: Loaders,
  info: GraphQLResolveInfo,
  filter: unknown,
) => MaybePromise<Row[]>;

/** Makes a field that lists parts or linked rows, all of them or those that meet a filter. */
export function listField(
  type: ObjectRef<SchemaTypes, Row>,
  item: Shape,
  description: string,
  rowsOf: RowsOf,
) {
  const planOf = oncePerField((_, given: unknown) => ({
    filter: readFilter(item, given),
    byParent: dataMemo<Row, Row[]>(),
  }));
  return (t: PothosSchemaTypes.ObjectFieldBuilder<SchemaTypes, Row>): FieldMap[string] =>
    t.field({
      type: [type],
      description,
      args: { filter: t.arg({ type: filterOf(item), description: 'Which of them.' }) },
      resolve: (row, args, { loaders }, info) => {
        if (!args.filter) return rowsOf(row, loaders, info, null);
        const { filter, byParent } = planOf(info, args.filter);
        return byParent(loaders, row, () =>
          andThen(rowsOf(row, loaders, info, args.filter), (rows) => select(rows, filter, loaders)),
        );
      },
    });
}
