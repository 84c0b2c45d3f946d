import { GraphQLError } from 'graphql';
import { readOrNull } from '../asm/model/fields.js';
import type { Row } from '../asm/wire/value.js';
import { GatewayError } from '../base/errors.js';
import { causeOf } from '../engine/answers/errors.js';
import { originOf } from '../schema/appliances/origin.js';
import type { ExportPlan } from './plan.js';

function nameOfRow({ resource, rowsPath }: ExportPlan, row: Row | undefined, number: number) {
  const refId = resource && row && readOrNull(resource.fields.refId, row);
  const origin = originOf(row);
  const place = origin === undefined ? '' : ` of the appliance ${origin}`;
  const object = refId && `the ${resource.name} ${JSON.stringify(refId)}${place}`;
  // Under `rows`, a node's number is not that of a row in the file.
  if (rowsPath.length > 0) return object || `object ${number}`;
  return object ? `row ${number}, ${object}` : `row ${number}`;
}

/** Places an error of one batch in the whole export, of which `done` nodes came before the batch. */
export function withRow(
  error: GraphQLError,
  plan: ExportPlan,
  batch: Row[],
  done: number,
): GraphQLError {
  const index = error.path?.[2];
  if (!error.path || typeof index !== 'number') return error;
  const cause = causeOf(error);
  const place = `The export stopped at ${nameOfRow(plan, batch[index], done + index + 1)}.`;
  const originalError =
    cause instanceof GatewayError ? cause.final(`${cause.message} ${place}`) : error;
  const path = error.path.with(2, done + index);
  const placed = new GraphQLError(originalError.message, { path, originalError });
  return Object.assign(placed, { locations: error.locations });
}
