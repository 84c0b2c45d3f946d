import type { AsmClient } from '../client.js';
import { requireFeature } from '../features.js';
import { puppetPath, sensorLogPath } from '../lookups.js';
import { pathTo } from '../paths.js';
import { chassis } from '../resources/chassis.js';
import { devices } from '../resources/device.js';
import { discoveries } from '../resources/discovery.js';
import { jsonBody } from '../wire/document.js';
import type { Row } from '../wire/value.js';
import { workflowsOf } from './dialects.js';
import { startJob } from './jobs.js';
import { withAllLocks } from './locks.js';
import { INVENTORY, rowsOf, touchedByEdit } from './touches.js';
import { posting, type Target, Writer } from './writer.js';

// Writes to devices and chassis, and the discoveries that find them.

export const settingState = (state: string) => async (client: AsmClient, target: Target) => {
  await requireFeature(client, 'MANAGED_STATE_WRITES');
  return new Writer(client, devices).edit(target, (row) => void Object.assign(row, { state }));
};

export async function runInventory(client: AsmClient, { id }: Target): Promise<Row | null> {
  const writer = new Writer(client, devices);
  const { inventoryPath: path } = await workflowsOf(client);
  if (!path) return writer.resend({ id });
  // The parameter takes a list, so an id that names nothing could name several.
  const { value } = await writer.read(id, 'id');
  const call = { method: 'POST', path, query: [['deviceId', id]], mayBeText: true } as const;
  await client.write(
    call,
    'Doing it again does no harm.',
    touchedByEdit(devices, id, value),
    rowsOf(devices, [id]),
  );
  return null;
}

/** Always in JSON, since the XML element around a list of devices is unknown. */
export const addDevices = (client: AsmClient, rows: Row[]) =>
  client.write(
    { method: 'POST', path: devices.path, body: jsonBody(rows) },
    'Look the devices up by their service tags before you try again.',
    INVENTORY,
    [{ resource: devices }],
  );

export function updatePuppetDevice(client: AsmClient, certName: string, body: Row) {
  const call = { method: 'PUT', path: puppetPath(certName), body: jsonBody(body) } as const;
  return withAllLocks(client, devices, () =>
    client.write(call, 'Read the device to see whether it changed.', INVENTORY),
  );
}

export async function clearSensorLog(client: AsmClient, { id }: Target): Promise<null> {
  const call = { method: 'DELETE', path: sensorLogPath(id) } as const;
  await client.write(
    call,
    "Read the chassis's sensorLog.",
    touchedByEdit(chassis, id, null),
    rowsOf(chassis, [id]),
  );
  return null;
}

export const removeFromChassis = (client: AsmClient, serviceTag: string, type: string) =>
  withAllLocks(client, chassis, () =>
    client.write(
      { method: 'DELETE', path: pathTo(chassis.path, serviceTag, type) },
      "Read the chassis's slots and ioms.",
      INVENTORY,
    ),
  );

export const startDiscovery = posting(discoveries, discoveries.path);
export const startChassisDiscovery = posting(discoveries, `${discoveries.path}/chassislist`);

export async function discoverRanges(client: AsmClient, ranges: Row[]) {
  const body = jsonBody({ discoveryRequestList: { DiscoverIPRangeDeviceRequest: ranges } });
  const hint = 'Look for the discovery, or for its devices, before you try again.';
  const started = await startJob(
    client,
    { method: 'POST', path: discoveries.path, body },
    hint,
    INVENTORY,
    [{ resource: discoveries }],
  );
  return { ...started, discovery: new Writer(client, discoveries).rowIn(started.reply) };
}
