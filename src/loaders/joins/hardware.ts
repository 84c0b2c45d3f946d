import { readOrNull } from '../../asm/model/fields.js';
import { canonicalIp } from '../../asm/model/ip-address.js';
import { idOf } from '../../asm/model/resource.js';
import { chassis, ioModule } from '../../asm/resources/chassis.js';
import { devices } from '../../asm/resources/device.js';
import { servers } from '../../asm/resources/server.js';
import { asRows, type Row } from '../../asm/wire/value.js';
import { andThen } from '../../base/maybe-promise.js';
import { equalsTerm, isWritable, valueBatches } from '../../query/terms.js';
import { MAX_BATCH } from '../../scan/read-ids.js';
import { groupRows, type Index } from '../../store/row-list.js';
import type { Join } from '../link.js';
import type { Batch, Loaders } from '../loaders.js';

const { serviceTag, ipAddress, kind, deviceType, chassisRefId } = devices.fields;

/** What stands for "unknown" joins nothing. */
const known = (text: string | null) =>
  text && !/^(n\/a|unknown|[0.:\s]*)$/i.test(text) ? text : null;

/** Devices, chassis, servers, slots and modules all keep it in the same property. */
const tagOf = (row: Row) => known(readOrNull(serviceTag, row));
const addressOf = (row: Row) =>
  known(
    canonicalIp(readOrNull(ipAddress, row) ?? readOrNull(ioModule.fields.ipAddress, row) ?? ''),
  );

const heldBy = (row: Row) => [...asRows(row.servers), ...asRows(row.ioms)];

const devicesByTag: Index = { resource: devices, keysOf: (row) => [tagOf(row)] };
const devicesByAddress: Index = {
  resource: devices,
  keysOf: (row) => [addressOf(row)],
};
const devicesByChassisId: Index = {
  resource: devices,
  keysOf: (row) => [readOrNull(chassisRefId, row)],
};
const chassisByTag: Index = { resource: chassis, keysOf: (row) => [tagOf(row)] };
const chassisByHeldTag: Index = {
  resource: chassis,
  keysOf: (row) => heldBy(row).map(tagOf),
};
const chassisByModuleAddress: Index = {
  resource: chassis,
  keysOf: (row) => asRows(row.ioms).map(addressOf),
};

const first = (loaders: Loaders, index: Index, key: string | null) =>
  andThen(loaders.lists.lookUp(index, key), (rows) => rows[0] ?? null);

function standsAlone(device: Row): boolean {
  const isOutside = ['STORAGE', 'VM_MANAGER'].includes(readOrNull(kind, device) ?? '');
  return isOutside || /^(rack|tower)server$/i.test(readOrNull(deviceType, device) ?? '');
}

const chassisThatLists: Join<Row | null> = (device, loaders) =>
  andThen(loaders.lists.lookUp(chassisByHeldTag, tagOf(device)), (byTag) => {
    if (byTag.length === 1) return byTag[0] ?? null;
    // Tags are not always unique, and then the address decides.
    const address = addressOf(device);
    const hasAddress = (row: Row) => heldBy(row).some((held) => addressOf(held) === address);
    const found = (address && byTag.find(hasAddress)) || byTag[0];
    if (found || readOrNull(kind, device) !== 'SWITCH') return found ?? null;
    return first(loaders, chassisByModuleAddress, address);
  });

async function detailsOfChassis(device: Row, loaders: Loaders): Promise<Row | null> {
  const byId = await loaders.find(chassis, idOf(devices, device), tagOf(device));
  return byId ?? first(loaders, chassisByTag, tagOf(device));
}

export const chassisOfDevice: Join<Row | null> = (device, loaders) => {
  if (readOrNull(kind, device) === 'CHASSIS') return detailsOfChassis(device, loaders);
  const id = readOrNull(chassisRefId, device);
  if (!id) return standsAlone(device) ? null : chassisThatLists(device, loaders);
  // That `chassisId` holds a chassis's refId is only inferred.
  return andThen(loaders.find(chassis, id), (row) => row ?? chassisThatLists(device, loaders));
};

export const deviceOfChassis: Join<Row | null> = async (row, loaders) =>
  (await loaders.find(devices, idOf(chassis, row), tagOf(row))) ??
  first(loaders, devicesByTag, tagOf(row));

/** The inverse of `chassisOfDevice`, without the chassis's own device. */
export const devicesOfChassis: Join<Row[]> = async (row, loaders) => {
  const { lists } = loaders;
  const id = idOf(chassis, row);
  const found = await Promise.all([
    ...chassisByHeldTag.keysOf(row).map((tag) => lists.lookUp(devicesByTag, tag)),
    ...chassisByModuleAddress.keysOf(row).map((address) => lists.lookUp(devicesByAddress, address)),
    lists.lookUp(devicesByChassisId, id),
  ]);
  const candidates = [...new Set(found.flat())].filter(
    (device) => readOrNull(kind, device) !== 'CHASSIS',
  );
  loaders.prime(chassis, id, row);
  const holders = await loaders.followAll(chassisOfDevice, candidates);
  return candidates.filter((_, index) => holders[index] && idOf(chassis, holders[index]) === id);
};

const serversWithTags: Batch<Row | null> = async (tags, { lists }) => {
  const proof = lists.client.appliance.capabilities.filterColumn(servers, 'serviceTag');
  // One short of a round number, so that a full reply does not look like a cap.
  const batches = proof && tags.every(isWritable) ? valueBatches(tags, MAX_BATCH - 1) : [[]];
  const replies = await Promise.all(
    batches.map((batch) => {
      const term = proof && equalsTerm(serviceTag, proof, batch);
      return lists.narrowed(servers, term ? [term] : []);
    }),
  );
  const byTag = groupRows(
    [...new Set(replies)].flatMap((list) => list.toArray()),
    (server) => [tagOf(server)],
  );
  return tags.map((tag) => byTag.get(tag)?.[0] ?? null);
};

export const serverOfSlot: Join<Row | null> = (slot, loaders) => {
  const tag = tagOf(slot);
  return tag ? loaders.batch(serversWithTags, tag) : null;
};

export const serversOfChassis: Join<Row[]> = async (row, loaders) => {
  const found = await Promise.all(asRows(row.servers).map((slot) => serverOfSlot(slot, loaders)));
  return [...new Set(found)].filter((server) => server !== null);
};

export const deviceOfModule: Join<Row | null> = async (module, loaders) => {
  const address = addressOf(module);
  const byTag = await loaders.lists.lookUp(devicesByTag, tagOf(module));
  return (
    byTag.find((device) => addressOf(device) === address) ??
    byTag[0] ??
    first(loaders, devicesByAddress, address)
  );
};

export const serverOfDevice: Join<Row | null> = (device, loaders) =>
  readOrNull(kind, device) === 'SERVER' || /server/i.test(readOrNull(deviceType, device) ?? '')
    ? loaders.find(servers, idOf(devices, device), tagOf(device))
    : null;

export const deviceOfServer: Join<Row | null> = (server, loaders) =>
  loaders.find(devices, idOf(servers, server));

export const chassisOfServer: Join<Row | null> = async (server, loaders) => {
  if (readOrNull(servers.fields.formFactor, server) === 'RACK') return null;
  const listing = await first(loaders, chassisByHeldTag, tagOf(server));
  const device = listing ? null : await deviceOfServer(server, loaders);
  return listing ?? (device && chassisOfDevice(device, loaders));
};

/** For what PowerFlex Manager says of a device, and ASM 8 only of its server. */
export const fromServer =
  (read: (server: Row) => unknown): Join<unknown> =>
  (device, loaders) =>
    loaders.client.appliance.capabilities.product.dialect === 'asm'
      ? andThen(serverOfDevice(device, loaders), (server) => server && read(server))
      : null;
