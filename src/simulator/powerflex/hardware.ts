import { credentialIdOf } from '../estate/credentials.js';
import { isServer, makeDevice, puppetCertName } from '../estate/device.js';
import { type Hardware, numbered } from '../estate/hardware.js';
import type { Mint } from '../estate/mint.js';
import { makeServer } from '../estate/server.js';
import { cycle, type Row, times } from '../rows.js';
import type { EstateSize } from '../types.js';

const MODELS = [
  'PowerFlex custom node R650 S',
  'PowerFlex appliance R750 H',
  'PowerFlex rack R660 C',
] as const;

/** Gives a device PowerFlex Manager's properties. Its firmware stays in the row, and is never sent there. */
export function asPowerFlexDevice(device: Row): Row {
  const { facts, ipAddress, displayName } = device;
  delete device.facts;
  return Object.assign(device, {
    managedState: 'MANAGED',
    state: 'READY',
    inUse: false,
    serviceReferences: [],
    currentIpAddress: ipAddress,
    hostname: isServer(device) ? displayName : null,
    osIpAddress: null,
    osImageType: null,
    puppetCertName: puppetCertName(device),
    customFirmware: false,
    needsAttention: device.health === 'RED',
    esxiMaintMode: 0,
    flexosMaintMode: 0,
    parsedFacts: facts,
  });
}

export function generatePowerFlexHardware(
  mint: Mint,
  { devices }: EstateSize,
  credentials: Row[],
): Hardware {
  const share = (fraction: number) =>
    devices < 8 ? 0 : Math.max(1, Math.round(devices * fraction));
  const gateways = times(share(0.02), (index) => {
    const name = numbered('gateway', index);
    const credId = credentialIdOf(credentials, 'scaleIOCredential');
    const device = makeDevice(mint, {
      name,
      serviceTag: name,
      deviceType: 'scaleio',
      model: 'PowerFlex Gateway',
      credId,
    });
    device.refId = `scaleio-${name}`;
    // As recorded, a host name stands where the address belongs.
    return Object.assign(asPowerFlexDevice(device), { ipAddress: name });
  });
  const switches = times(share(0.06), (index) => {
    const credId = credentialIdOf(credentials, 'iomCredential');
    const spec = {
      deviceType: 'dellswitch',
      model: 'S5248F-ON',
      idPrefix: 'dell_os10',
      firmware: 'switch',
    } as const;
    return asPowerFlexDevice(
      makeDevice(mint, { ...spec, name: numbered('switch', index), credId }),
    );
  });
  const softwareNodes = times(share(0.12), (index) => {
    const credId = credentialIdOf(credentials, 'OSCredential');
    const spec = {
      deviceType: 'SoftwareOnlyServer',
      model: 'VMware Virtual Platform',
      manufacturer: 'VMware, Inc.',
      idPrefix: 'softwareOnlyServer',
    };
    const device = makeDevice(mint, { ...spec, name: numbered('software-node', index), credId });
    return asPowerFlexDevice(Object.assign(device, { health: 'NA', healthMessage: null }));
  });
  const others = [...gateways, ...switches, ...softwareNodes];
  const nodes = times(devices - others.length, (index) => {
    const credId = credentialIdOf(credentials, 'serverCredential');
    const { device, server } = makeServer(mint, {
      name: numbered('node', index),
      deviceType: 'RackServer',
      credId,
    });
    for (const row of [device, server]) row.model = cycle(MODELS, index);
    Object.assign(asPowerFlexDevice(device), {
      operatingSystem: 'SLES 15',
      osImageType: 'sles',
      osIpAddress: mint.address(),
    });
    server.operatingSystemName = device.operatingSystem;
    if (index % 12 === 10) device.managedState = 'UNMANAGED';
    return { device, server };
  });
  return {
    devices: mint.shuffled([...others, ...nodes.map(({ device }) => device)]),
    servers: nodes.map(({ server }) => server),
    chassis: [],
  };
}
