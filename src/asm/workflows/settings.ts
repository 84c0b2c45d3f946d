import type { AsmClient } from '../client.js';
import { readOrNull } from '../model/fields.js';
import {
  ntp,
  type Setting,
  TIME_ZONES_PATH,
  timeZone,
  timeZonesIn,
} from '../resources/settings.js';
import { itemRow } from '../wire/lists.js';
import { refusal } from './problems.js';
import type { Change } from './writer.js';

/** Reads a setting, changes it and sends it back. One that was never set starts from nothing. */
export function editSetting(
  client: AsmClient,
  { path, xmlRoot }: Setting,
  change: Change,
): Promise<void> {
  return client.exclusively(path, async () => {
    const read = await client.readExactly({ method: 'GET', path });
    const value = itemRow(read);
    const body = value
      ? { ...read, value }
      : { format: client.appliance.options.format, root: xmlRoot, value: {} };
    await change(body.value);
    await client.write(
      { method: 'PUT', path, body },
      'Read the settings to see whether they changed.',
      // The time zone may change how every row spells its dates.
      path === timeZone.path ? 'all' : [],
    );
  });
}

export const disableNtp = (client: AsmClient) =>
  client.exclusively(ntp.path, () =>
    client.write({ method: 'DELETE', path: ntp.path }, 'Doing it again does no harm.', []),
  );

export async function setTimeZone(client: AsmClient, zoneId: string): Promise<void> {
  const idField = timeZone.shape.fields.zoneId;
  const offered = timeZonesIn(await client.readExactly({ method: 'GET', path: TIME_ZONES_PATH }));
  const zone = offered.find((row) => readOrNull(idField, row) === zoneId);
  if (!zone)
    throw refusal('NOT_AN_OPTION', `ASM offers no time zone ${JSON.stringify(zoneId)}.`, 'zoneId');
  await editSetting(client, timeZone, (row) => {
    // The setting keeps its own spelling of the id, which need not be that of the list.
    const idProperty = idField.properties.find((name) => name in row);
    const others = Object.entries(zone).filter(
      ([name]) => !idProperty || !idField.properties.includes(name),
    );
    Object.assign(row, Object.fromEntries(others), idProperty && { [idProperty]: zoneId });
  });
}
