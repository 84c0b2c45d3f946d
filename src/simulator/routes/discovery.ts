import { type ApiCall, route } from '../http/router.js';
import { runDiscovery, type Sought } from '../jobs/discovery.js';
import { DEVICES, DISCOVERY_REQUESTS } from '../lists/collections.js';
import { pick, type Row, rowsOf, textOf } from '../rows.js';
import { listReply, type Reply, valueReply } from '../wire/reply.js';
import { deleteRoute, findRow, insertRow, listRoute, readRoute, requireRow } from './store.js';

function discover(call: ApiCall, sought: Sought): Reply {
  const body = { ...call.body.row(), status: 'inprogress', devices: [] };
  const request = insertRow(call, DISCOVERY_REQUESTS, body);
  runDiscovery(call.appliance, request, sought);
  return valueReply(DISCOVERY_REQUESTS.name, request, 202);
}

function resultOf(call: ApiCall, found: Row): Row {
  const device = findRow(call, DEVICES, textOf(found.deviceRefId)) ?? {};
  return {
    refId: found.deviceRefId,
    ...pick(found, 'deviceRefId', 'deviceType', 'serviceTag', 'ipAddress', 'model'),
    ...pick(device, 'discoverDeviceType', 'firmwareDeviceInventories'),
    healthState: device.health,
    statusMessage: 'Discovered',
  };
}

export const discoveryRoutes = [
  listRoute(DISCOVERY_REQUESTS),
  readRoute(DISCOVERY_REQUESTS),
  deleteRoute(DISCOVERY_REQUESTS),
  route('POST /DiscoveryRequest', (call) => discover(call, 'servers')),
  route('POST /DiscoveryRequest/chassislist', (call) => discover(call, 'chassis')),

  route('GET /DiscoveryRequest/discoveryresult/{id}', (call, id) => {
    const found = rowsOf(requireRow(call, DISCOVERY_REQUESTS, id).devices);
    return listReply(
      'DiscoveryResult',
      found.map((device) => resultOf(call, device)),
    );
  }),
];
