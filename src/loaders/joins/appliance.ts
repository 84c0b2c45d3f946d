import { applianceShape } from '../../asm/resources/appliance.js';
import type { Link } from '../link.js';

/** Leads from any row to the appliance that it was read from, with no call. */
export const applianceLink = {
  to: applianceShape,
  arity: 'one',
  follow: (_, { client }) => client.appliance.row,
} satisfies Link;
