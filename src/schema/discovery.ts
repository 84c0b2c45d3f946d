import { discoveryResultsPath } from '../asm/lookups.js';
import { readOrNull } from '../asm/model/fields.js';
import { idOf } from '../asm/model/resource.js';
import { devices } from '../asm/resources/device.js';
import { discoveredDevice, discoveries, discoveryResult } from '../asm/resources/discovery.js';
import { listRows } from '../asm/wire/lists.js';
import { asRows, type Row } from '../asm/wire/value.js';
import { hasStatus } from '../base/errors.js';
import { byReference, referring } from '../loaders/joins/references.js';
import { entity } from './derive/entity.js';
import { linkList, linkOne } from './derive/links.js';

entity(discoveries, { one: 'discovery', many: 'discoveries' });

const { deviceRefId } = discoveredDevice.fields;
const foundIds = (discovery: Row) =>
  asRows(discovery.devices).map((found) => readOrNull(deviceRefId, found));

linkList(
  discoveries,
  'devices',
  devices,
  'What it found, as it is now in the inventory.',
  (row, loaders) => loaders.findAll(devices, [...new Set(foundIds(row))]),
);
linkList(
  devices,
  'discoveries',
  discoveries,
  'The discoveries that found it.',
  referring(discoveries, devices, foundIds),
);
linkList(
  discoveries,
  'results',
  discoveryResult,
  'What it learned at each address. One call for each discovery.',
  async (row, loaders) => {
    const id = idOf(discoveries, row);
    try {
      return listRows((await loaders.get(discoveryResultsPath(id))).document);
    } catch (error) {
      // PowerFlex Manager forgets a discovery as soon as it has finished.
      if (hasStatus(error, 404) && !(await loaders.lists.collection(discoveries).item(id)))
        return [];
      throw error;
    }
  },
);

for (const found of [discoveredDevice, discoveryResult]) {
  linkOne(
    found,
    'device',
    devices,
    'Its entry in the inventory.',
    byReference(devices, deviceRefId),
  );
}
