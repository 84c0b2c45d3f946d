import type { Row } from '../../../asm/wire/value.js';

/** They change nothing in ASM, so anyone may call them. */
export const NEED_NO_ROLE = ['login', 'logout'];

/** Options with which one mutation does the work of another. The values are those that resolvers get. */
const OPTIONS = [
  { of: 'deleteDeployment', input: 'serversInInventory', is: 'remove', does: 'removeDevice' },
  { of: 'deleteDeployment', input: 'serversManagedState', is: 'unmanaged', does: 'unmanageDevice' },
  { of: 'createFirmwareRepository', input: 'default', is: true, does: 'updateFirmwareRepository' },
];

export interface Need {
  /** What a role must name. */
  mutation: string;
  /** The option that calls for it, if it is not the mutation that was called. */
  through?: string;
}

export function needsOf(mutation: string, given: Row): Need[] {
  const used = OPTIONS.filter(({ of, input, is }) => of === mutation && given[input] === is);
  return [
    { mutation },
    ...used.map(({ input, does }) => ({ mutation: does, through: `${mutation}.${input}` })),
  ];
}
