import type { AsmClient } from '../client.js';
import { requireFeature } from '../features.js';
import { pathTo } from '../paths.js';
import { deployments } from '../resources/deployment.js';
import { devices } from '../resources/device.js';
import { firmwareRepositories } from '../resources/firmware.js';
import { jsonBody } from '../wire/document.js';
import type { Row } from '../wire/value.js';
import { startJob } from './jobs.js';
import { withLock } from './locks.js';
import { refusal } from './problems.js';
import { rowsOf, touchedByEdit } from './touches.js';
import { type Target, Writer } from './writer.js';

const idsToUpdate = ({ idList }: Row) => [idList].flat().filter((id) => typeof id === 'string');

export const updateFirmware = (client: AsmClient, request: Row) =>
  startJob(
    client,
    { method: 'PUT', path: '/ManagedDevice/firmware', body: jsonBody(request) },
    "Check ASM's jobs page, and the devices' state, before you try again.",
    'all',
    [devices, deployments].flatMap((resource) => rowsOf(resource, idsToUpdate(request))),
  );

/** `fill` names the targets and the date, once it is known that the appliance takes such a request. */
export async function startFirmwareUpdate(
  client: AsmClient,
  options: Partial<Record<'disruptive' | 'exitMaintenanceMode', boolean | null | undefined>>,
  fill: (request: Row) => Promise<void>,
) {
  await requireFeature(client, 'FIRMWARE_UPDATE_REQUEST');
  const request: Row = { exitMaintenanceMode: options.exitMaintenanceMode ?? undefined };
  await fill(request);
  if (!request.idList)
    throw refusal('REQUIRED', 'Name at least one device or deployment.', 'deviceIds');
  if (request.scheduleDate && options.disruptive)
    throw refusal('INVALID_VALUE', 'A disruptive update cannot be scheduled.', 'disruptive');
  const now = options.disruptive ? 'disruptiveupdate' : 'updatenow';
  request.scheduleType = request.scheduleDate ? 'schedule' : now;
  return updateFirmware(client, request);
}

export async function approveRepository(client: AsmClient, { id }: Target): Promise<null> {
  const path = `${pathTo(firmwareRepositories.path, id)}/allowunsignedfile`;
  await requireFeature(client, 'CATALOG_APPROVAL');
  await withLock(client, firmwareRepositories, id, async () => {
    await new Writer(client, firmwareRepositories).read(id, 'id');
    await client.write(
      { method: 'PUT', path, body: jsonBody({}) },
      "Read the repository's state.",
      touchedByEdit(firmwareRepositories, id, null),
      rowsOf(firmwareRepositories, [id]),
    );
  });
  return null;
}
