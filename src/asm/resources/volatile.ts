import { onceFor } from '../../base/remember.js';
import type { Field, Shape } from '../model/fields.js';
import { ENTITIES } from './index.js';

const leavesOf = ({ fields }: Shape): Field[] =>
  Object.values(fields).flatMap((field) => ('shape' in field ? leavesOf(field.shape) : field));

const propertiesOf = (fields: Field[], isVolatile: boolean) =>
  fields.flatMap((field) => (Boolean(field.isVolatile) === isVolatile ? field.properties : []));

const leaves = ENTITIES.flatMap(leavesOf);
const lasting = new Set(propertiesOf(leaves, false));

/** A name that only volatile fields read is volatile anywhere: in copies and in `extra` too. */
export const VOLATILE_PROPERTIES: ReadonlySet<string> = new Set(
  propertiesOf(leaves, true).filter((name) => !lasting.has(name)),
);

/** The volatile properties at the top of a row, where a name can mean nothing else. */
export const volatileOf = onceFor(
  ({ fields }: Shape): ReadonlySet<string> =>
    new Set([...VOLATILE_PROPERTIES, ...propertiesOf(Object.values(fields), true)]),
);
