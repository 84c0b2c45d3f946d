import type { Appliance } from '../appliance.js';
import { deviceIdsOf } from '../estate/members.js';
import { route } from '../http/router.js';
import { addressesAskedFor, DISCOVERY_STEPS, inventDevice } from '../jobs/discovery.js';
import { DEPLOYMENTS, DEVICES, DISCOVERY_REQUESTS } from '../lists/collections.js';
import { Refusal } from '../refusal.js';
import { installDefaultFirmware, UPDATE_STEPS } from '../routes/firmware.js';
import { deleteRow, insertRow, requireProperties, requireRow } from '../routes/store.js';
import { pick, rowOf, rowsOf, stringsIn, textOf } from '../rows.js';
import { valueReply } from '../wire/reply.js';
import { asPowerFlexDevice } from './hardware.js';

function startJob(appliance: Appliance, steps: number, finish: () => void): string {
  const name = `Job-${appliance.mint.uuid().toLowerCase()}`;
  appliance.jobHistory.set(name, 'IN_PROGRESS');
  appliance.jobs.finishAfter(name, steps, () => {
    finish();
    appliance.jobHistory.set(name, 'SUCCESSFUL');
  });
  return name;
}

export const jobRoutes = [
  route('GET /JobHistory/{name}/status', ({ appliance }, name) => {
    const status = appliance.jobHistory.get(name);
    if (!status) throw new Refusal(404, 'There is no such job.');
    return valueReply('status', status);
  }),

  route('POST /DiscoveryRequest', (call) => {
    const { appliance } = call;
    const body = call.body.row();
    const ranges = rowsOf(rowOf(body.discoveryRequestList).DiscoverIPRangeDeviceRequest);
    if (ranges.length === 0) throw new Refusal(400, 'DiscoverIPRangeDeviceRequest is required.');
    const request = insertRow(call, DISCOVERY_REQUESTS, {
      ...body,
      status: 'inprogress',
      devices: [],
    });
    const name = startJob(appliance, DISCOVERY_STEPS, () => {
      for (const range of ranges) {
        for (const address of addressesAskedFor(
          appliance,
          pick(range, 'deviceStartIp', 'deviceEndIp'),
        )) {
          if (appliance.estate.devices.some(({ ipAddress }) => ipAddress === address)) continue;
          const device = asPowerFlexDevice(inventDevice(appliance, 'servers', address));
          if (range.unmanaged || range.reserved)
            device.managedState = range.reserved ? 'RESERVED' : 'UNMANAGED';
        }
      }
      deleteRow(call, DISCOVERY_REQUESTS, request);
    });
    return {
      ...valueReply(DISCOVERY_REQUESTS.name, request, 202),
      headers: { link: `</JobHistory/${name}/status>` },
    };
  }),

  route('PUT /ManagedDevice/firmware', (call) => {
    const request = call.body.row();
    requireProperties(request, 'updateType', 'scheduleType');
    const refIds = stringsIn(request.idList).flatMap((id) =>
      request.updateType === 'SERVICE'
        ? deviceIdsOf(requireRow(call, DEPLOYMENTS, id))
        : textOf(requireRow(call, DEVICES, id).refId),
    );
    return valueReply(
      'jobName',
      startJob(call.appliance, UPDATE_STEPS, () =>
        installDefaultFirmware(call.appliance.estate, new Set(refIds)),
      ),
    );
  }),
];
