import { type Row, rowsOf } from '../rows.js';
import type { Estate } from '../types.js';
import { isSwitch, puppetCertName } from './device.js';
import { parametersOf } from './members.js';

/** A blade is wired to the I/O modules of its chassis, any other server to the first switches. */
export function serverWiring(estate: Estate, server: Row, component: Row | undefined): Row {
  const holdsServer = (row: Row) => row.serviceTag === server.serviceTag;
  const chassis = estate.chassis.find(({ servers }) => rowsOf(servers).some(holdsServer));
  const switches = estate.devices
    .filter((device) => isSwitch(device) && device.chassisId === chassis?.refId)
    .slice(0, 2);
  const port = rowsOf(chassis?.servers).findIndex(holdsServer) + 1;
  const networking = parametersOf(component ?? {}).find((p) => p.type === 'NETWORKCONFIGURATION');
  const name = puppetCertName(server);
  return {
    name,
    server: name,
    serial_number: server.serviceTag,
    physicalType: chassis ? 'BLADE' : 'RACK',
    razorPolicyName: `policy-${name}`,
    networkConfig: networking?.networkConfiguration ?? null,
    relatedSwitches: switches.map(puppetCertName),
    portConnections: switches.map((device, index) => ({
      local_device: name,
      local_device_type: chassis ? 'blade' : 'rack',
      local_ports: [`NIC.Integrated.1-${index + 1}-1`],
      remote_device: puppetCertName(device),
      remote_device_type: 'switch',
      remote_ports: [`Te 0/${port}`],
    })),
    fcInterfaces: [],
    fcoeInterfaces: [],
  };
}
