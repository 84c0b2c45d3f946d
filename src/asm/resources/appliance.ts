import { shape, verbatim } from '../model/fields.js';

/** The key of the appliance that `ASM_URL` names. Its global ids and stored records carry no key. */
export const DEFAULT_KEY = 'default';

/** ASM has no such object: its row is ours, and holds only the key. */
export const applianceShape = shape('Appliance', 'An appliance behind the gateway.', {
  key: verbatim('key', 'Its key in the config file, or `default` for the one of `ASM_URL`.'),
});
