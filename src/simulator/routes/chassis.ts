import { sensorLog } from '../estate/chassis.js';
import { removeDevice } from '../estate/inventory.js';
import { route } from '../http/router.js';
import { CHASSIS, DEVICES } from '../lists/collections.js';
import { Refusal } from '../refusal.js';
import { rowsOf } from '../rows.js';
import { listReply, NO_CONTENT, valueReply } from '../wire/reply.js';
import { findRow, listRoute, readRoute, replaceRoute, requireRow } from './store.js';

export const chassisRoutes = [
  listRoute(CHASSIS),
  readRoute(CHASSIS),
  replaceRoute(CHASSIS),

  route('DELETE /Chassis/{refId}', (call, refId) => {
    const chassis = findRow(call, CHASSIS, refId);
    // The status table of this operation has 400 and no 404.
    if (!chassis) throw new Refusal(400, 'There is no Chassis with that id.');
    removeDevice(call.appliance.estate, findRow(call, DEVICES, refId) ?? chassis);
    return NO_CONTENT;
  }),

  route('GET /Chassis/iom/ip/{ip}', ({ appliance }, ip) => {
    const chassis = appliance.estate.chassis.find(({ ioms }) =>
      rowsOf(ioms).some((iom) => iom.managementIP === ip),
    );
    if (!chassis) throw new Refusal(404, 'No I/O module has that address.');
    return valueReply(CHASSIS.name, chassis);
  }),

  route('GET /Chassis/{refId}/sensorlog', (call, refId) => {
    const chassis = requireRow(call, CHASSIS, refId);
    const isCleared = call.appliance.clearedSensorLogs.has(refId);
    return listReply('ChassisLogEntry', isCleared ? [] : sensorLog(chassis));
  }),

  route('DELETE /Chassis/{refId}/sensorlog', (call, refId) => {
    requireRow(call, CHASSIS, refId);
    call.appliance.clearedSensorLogs.add(refId);
    return NO_CONTENT;
  }),

  // The values of `type` are not known, so any will do.
  route('DELETE /Chassis/{serviceTag}/{type}', ({ appliance }, serviceTag) => {
    for (const chassis of appliance.estate.chassis) {
      for (const list of ['servers', 'ioms']) {
        const others = rowsOf(chassis[list]).filter((row) => row.serviceTag !== serviceTag);
        if (others.length === rowsOf(chassis[list]).length) continue;
        chassis[list] = others;
        return NO_CONTENT;
      }
    }
    throw new Refusal(404, 'No chassis holds a device with that service tag.');
  }),
];
