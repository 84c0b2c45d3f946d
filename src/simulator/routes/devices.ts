import { puppetCertName } from '../estate/device.js';
import { addDevice, removeDevice } from '../estate/inventory.js';
import { deviceIdsOf } from '../estate/members.js';
import { type ApiCall, route } from '../http/router.js';
import { DEVICES } from '../lists/collections.js';
import { Refusal } from '../refusal.js';
import { type Row, textOf } from '../rows.js';
import { listReply, NO_CONTENT, valueReply } from '../wire/reply.js';
import {
  countRoute,
  listRoute,
  readRoute,
  replaceRow,
  requireProperties,
  requireRow,
} from './store.js';

function requireByCertName({ appliance }: ApiCall, certName: string): Row {
  const device = appliance.estate.devices.find((row) => puppetCertName(row) === certName);
  if (!device) throw new Refusal(404, 'No device has that certificate name.');
  return device;
}

export const deviceRoutes = [
  listRoute(DEVICES),
  readRoute(DEVICES),
  countRoute(DEVICES),

  route('POST /ManagedDevice', ({ appliance, body }) => {
    const { estate, mint } = appliance;
    const added: Row[] = body.rows().map((row) => ({
      state: 'DISCOVERED',
      discoveredDate: appliance.changeDate(),
      ...row,
      refId: textOf(row.refId) || mint.id(),
    }));
    const known = [...estate.devices];
    for (const device of added) {
      requireProperties(device, 'serviceTag', 'ipAddress');
      if (known.some((row) => row.refId === device.refId || row.serviceTag === device.serviceTag)) {
        throw new Refusal(400, `The device ${device.serviceTag} is already in the inventory.`);
      }
      known.push(device);
    }
    for (const device of added) addDevice(estate, device);
    return { ...listReply(DEVICES.name, added), status: 201 };
  }),

  route('PUT /ManagedDevice/{refId}', (call, refId) => {
    const old = requireRow(call, DEVICES, refId);
    const body = call.body.row({ root: DEVICES.name, like: old });
    const device = replaceRow(call, DEVICES, old, body);
    if (device.state === old.state) device.inventoryDate = call.appliance.changeDate();
    return valueReply(DEVICES.name, device);
  }),

  route('DELETE /ManagedDevice/{refId}', (call, refId) => {
    const { estate } = call.appliance;
    const device = requireRow(call, DEVICES, refId);
    if (estate.deployments.some((deployment) => deviceIdsOf(deployment).includes(refId))) {
      throw new Refusal(409, 'The device is part of a deployment.');
    }
    removeDevice(estate, device);
    return NO_CONTENT;
  }),

  route('GET /ManagedDevice/puppet/{certName}', (call, certName) =>
    valueReply(DEVICES.name, requireByCertName(call, certName)),
  ),

  route('PUT /ManagedDevice/puppet/{certName}', (call, certName) => {
    const device = requireByCertName(call, certName);
    device.facts = JSON.stringify(call.body.rowAsSent());
    return valueReply(DEVICES.name, device, 201);
  }),
];
