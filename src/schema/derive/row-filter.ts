import { assertInputObjectType, coerceInputValue, type GraphQLSchema } from 'graphql';
import type { Shape } from '../../asm/model/fields.js';
import type { Row } from '../../asm/wire/value.js';
import { badInput, GatewayError } from '../../base/errors.js';
import { rowTestsOf } from '../../loaders/appliance-filter.js';
import { applianceLink } from '../../loaders/joins/appliance.js';
import { compileFilter } from '../../query/filter.js';
import { linksOf } from './link-registry.js';

function refuseLink(shape: Shape, name: string) {
  if (linksOf(shape).get(name) === applianceLink) return applianceLink;
  if (!linksOf(shape).has(name)) return undefined;
  throw badInput(
    `${shape.name}.${name} can depend on other entities, and only what the entity itself holds can be tested here.`,
  );
}

/** A type's own filter, given outside a query, as a test of one row. Its mistakes go to `refuse`. */
export function readRowFilter(
  schema: GraphQLSchema,
  shape: Shape,
  given: unknown,
  refuse: (path: readonly PropertyKey[], problem: string) => void,
): ((row: Row, appliance: string) => boolean) | undefined {
  let isValid = true;
  const fail = (path: readonly PropertyKey[], { message }: Error) => {
    isValid = false;
    refuse(path, `cannot be used: ${message.replace(/[.?]$/, '')}`);
  };
  const type = assertInputObjectType(schema.getType(`${shape.name}Filter`));
  const input = coerceInputValue(given, type, (path, _, error) => fail(path, error));
  try {
    if (!isValid) return undefined;
    const testOn = rowTestsOf(compileFilter(shape, input, refuseLink));
    return (row, appliance) => testOn(appliance).holds(row);
  } catch (error) {
    if (!(error instanceof GatewayError)) throw error;
    fail([], error);
    return undefined;
  }
}
