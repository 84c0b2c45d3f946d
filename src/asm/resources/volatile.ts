import type { Shape } from '../model/fields.js';
import { ENTITIES } from './index.js';

const volatileIn = ({ fields }: Shape): readonly string[] =>
  Object.values(fields).flatMap((field) => {
    if ('shape' in field) return volatileIn(field.shape);
    return field.isVolatile ? field.properties : [];
  });

/** They go by name, so that they are known in copies and in `extra` too. */
export const VOLATILE_PROPERTIES: ReadonlySet<string> = new Set(ENTITIES.flatMap(volatileIn));
