import { cycle, type Row, times } from '../rows.js';
import type { Estate, EstateSize } from '../types.js';
import { addIoModule, type Enclosure, makeEnclosure, seatServer } from './chassis.js';
import { type CredentialKind, credentialIdOf } from './credentials.js';
import { makeDevice } from './device.js';
import type { Mint } from './mint.js';
import { makeServer } from './server.js';

export type Hardware = Pick<Estate, 'devices' | 'chassis' | 'servers'>;

// Tags that a careless parser turns into numbers, or a careless URL breaks.
const ODD_SERVICE_TAGS = ['699', '1234E12', '0012345', 'LAB UNIT 07'];

const SWITCHES = [
  ['dell_ftos', 'dellswitch', 'FORCE10_S4810', 'S4810', 'Dell'],
  ['cisconexus5k', 'genericswitch', 'CISCONEXUS', 'Nexus 5548', 'Cisco'],
  ['brocade_fos', 'dellswitch', 'BROCADE', 'Brocade 6510', 'Dell'],
] as const;

const ARRAYS = [
  ['equallogic', 'PS6210X', 'Dell'],
  ['compellent', 'SC8000', 'Dell'],
  ['netapp', 'FAS2552', 'NetApp'],
] as const;

export const numbered = (stem: string, index: number): string =>
  `${stem}-${String(index + 1).padStart(2, '0')}`;

/** Divides the devices that are not chassis among the other kinds. */
function apportion({ devices, chassis }: EstateSize) {
  const rest = devices - chassis;
  const share = (fraction: number) => (rest < 8 ? 0 : Math.max(1, Math.round(rest * fraction)));
  const ioms = Math.min(chassis * 2, Math.floor(rest / 4));
  const [switches, arrays, vmManagers] = [share(0.05), share(0.03), share(0.015)];
  const servers = rest - ioms - switches - arrays - vmManagers;
  return { ioms, switches, arrays, vmManagers, servers };
}

export function generateHardware(mint: Mint, size: EstateSize, credentials: Row[]): Hardware {
  const counts = apportion(size);
  const credId = (kind: CredentialKind) => credentialIdOf(credentials, kind);

  const enclosures = times(size.chassis, (index) =>
    makeEnclosure(mint, index % 3 === 2 ? 'FX' : 'M1000e', {
      name: numbered('chassis', index),
      credId: credId('chassisCredential'),
    }),
  );
  const ioms = [...enclosures, ...enclosures]
    .slice(0, counts.ioms)
    .map((enclosure) => addIoModule(mint, enclosure, credId('iomCredential')));
  const machines = generateServers(mint, counts.servers, enclosures, credId('serverCredential'));

  const switches = times(counts.switches, (index) => {
    const [idPrefix, deviceType, discoverDeviceType, model, manufacturer] = cycle(SWITCHES, index);
    return makeDevice(mint, {
      name: numbered('switch', index),
      idPrefix,
      deviceType,
      discoverDeviceType,
      model,
      manufacturer,
      firmware: 'switch',
      credId: credId('iomCredential'),
    });
  });
  const arrays = times(counts.arrays, (index) => {
    const [deviceType, model, manufacturer] = cycle(ARRAYS, index);
    return makeDevice(mint, {
      name: numbered('array', index),
      idPrefix: deviceType,
      deviceType,
      model,
      manufacturer,
      credId: credId('storageCredential'),
    });
  });
  const vmManagers = times(counts.vmManagers, (index) =>
    makeDevice(mint, {
      name: numbered('vcenter', index),
      serviceTag: `${numbered('vcenter', index)}.example.com`,
      idPrefix: index % 2 === 0 ? 'vcenter' : undefined,
      deviceType: 'vcenter',
      model: 'vCenter Server 6.0',
      manufacturer: 'VMware',
      credId: credId('vCenterCredential'),
    }),
  );

  return {
    devices: mint.shuffled([
      ...enclosures.map(({ device }) => device),
      ...ioms,
      ...machines.map(({ device }) => device),
      ...switches,
      ...arrays,
      ...vmManagers,
    ]),
    chassis: enclosures.map(({ chassis }) => chassis),
    servers: machines.map(({ server }) => server),
  };
}

function generateServers(mint: Mint, count: number, enclosures: Enclosure[], credId: unknown) {
  // One round of all chassis for each slot number, so that blades are spread evenly.
  const freeSlots = times(16, (slot) => enclosures.filter(({ form }) => slot < form.slots)).flat();
  const blades = freeSlots.slice(0, Math.ceil(count * 0.6)).map((enclosure, index) => {
    const name = numbered('blade', index);
    const blade = makeServer(mint, { name, deviceType: enclosure.form.serverType, credId });
    seatServer(enclosure, blade.device);
    // The others can be traced to their chassis only through Chassis.servers.
    if (index % 5 !== 4) blade.device.chassisId = enclosure.chassis.refId;
    return blade;
  });
  const racks = times(count - blades.length, (index) => {
    const name = numbered('rack', index);
    const serviceTag = ODD_SERVICE_TAGS[index];
    const rack = makeServer(mint, { name, deviceType: 'RackServer', credId, serviceTag });
    if (index % 12 === 10) rack.device.state = 'UNMANAGED';
    if (index % 24 === 11) rack.device.state = 'RESERVED';
    return rack;
  });
  return [...blades, ...racks];
}
