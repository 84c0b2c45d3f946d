import { addressRange, addressToNumber } from '../addresses.js';
import type { Appliance } from '../appliance.js';
import { discoveredDevice } from '../estate/administration.js';
import { makeEnclosure } from '../estate/chassis.js';
import { credentialIdOf } from '../estate/credentials.js';
import { addDevice } from '../estate/inventory.js';
import { makeServer } from '../estate/server.js';
import { type Row, stringsIn } from '../rows.js';

export type Sought = 'servers' | 'chassis';

export const DISCOVERY_STEPS = 2;
const MAX_FOUND = 8;

/** The request's property names are not known, so its first two addresses are taken as a range. */
export function addressesAskedFor({ mint }: Appliance, request: Row): string[] {
  const mentioned = stringsIn(request).filter((text) => addressToNumber(text) !== undefined);
  const [first = mint.address(), last = first] = mentioned
    .slice(0, 2)
    .sort((a, b) => (addressToNumber(a) ?? 0) - (addressToNumber(b) ?? 0));
  const addresses: string[] = [];
  for (const address of addressRange(first, last)) {
    if (addresses.push(address) === MAX_FOUND) break;
  }
  return addresses;
}

export function inventDevice(appliance: Appliance, sought: Sought, ipAddress: string): Row {
  const { estate, mint } = appliance;
  const name = `found-${ipAddress.replaceAll('.', '-')}`;
  let device: Row;
  if (sought === 'chassis') {
    const credId = credentialIdOf(estate.credentials, 'chassisCredential');
    const enclosure = makeEnclosure(mint, 'M1000e', { name, ipAddress, credId });
    estate.chassis.push(enclosure.chassis);
    device = enclosure.device;
  } else {
    const credId = credentialIdOf(estate.credentials, 'serverCredential');
    const machine = makeServer(mint, { name, ipAddress, credId, deviceType: 'RackServer' });
    estate.servers.push(machine.server);
    device = machine.device;
  }
  device.discoveredDate = appliance.changeDate();
  device.inventoryDate = device.discoveredDate;
  addDevice(estate, device);
  return device;
}

export function runDiscovery(appliance: Appliance, request: Row, sought: Sought): void {
  const { estate } = appliance;
  appliance.jobs.finishAfter(`DiscoveryRequest ${request.id}`, DISCOVERY_STEPS, () => {
    const current = estate.discoveryRequests.find(({ id }) => id === request.id);
    if (!current) return;
    const found = addressesAskedFor(appliance, request).map(
      (address) =>
        estate.devices.find(({ ipAddress }) => ipAddress === address) ??
        inventDevice(appliance, sought, address),
    );
    Object.assign(current, { status: 'success', devices: found.map(discoveredDevice) });
  });
}
