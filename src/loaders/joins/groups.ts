import { idOf, idsIn } from '../../asm/model/resource.js';
import { devices, groupsOnDevice } from '../../asm/resources/device.js';
import {
  deviceGroups,
  devicesOnGroup,
  listsItsDevices,
  usersOnGroup,
} from '../../asm/resources/device-group.js';
import { users } from '../../asm/resources/user.js';
import type { Row } from '../../asm/wire/value.js';
import { MAX_BATCH } from '../../scan/read-ids.js';
import type { Index } from '../../store/row-list.js';
import type { Join } from '../link.js';
import { realRows, referring } from './references.js';

/** Past this, a scan takes fewer calls than batches of ids. */
const MAX_MEMBERS_BY_ID = 5 * MAX_BATCH;

export const groupsOfDevice = realRows(deviceGroups, groupsOnDevice);

const devicesNaming = referring(devices, deviceGroups, (device) =>
  idsIn(deviceGroups, groupsOnDevice(device)),
);

export const devicesOfGroup: Join<Row[]> = async (group, loaders) => {
  const full = listsItsDevices(group) ? group : await loaders.full(deviceGroups, group);
  const ids = idsIn(devices, devicesOnGroup(full));
  // Membership is on the wire twice, and even a whole group may leave its side out.
  if (ids.length === 0) return devicesNaming(group, loaders);
  if (ids.length > MAX_MEMBERS_BY_ID) await loaders.lists.all(devices);
  return loaders.findAll(devices, [...new Set(ids)]);
};

const realUsers = realRows(users, usersOnGroup);

export const usersOfGroup: Join<Row[]> = async (group, loaders) =>
  realUsers(await loaders.full(deviceGroups, group), loaders);

const groupsByUser: Index = {
  resource: deviceGroups,
  keysOf: (group) => idsIn(users, usersOnGroup(group)),
};

export const groupsOfUser: Join<Row[]> = (user, loaders) =>
  loaders.lookUpFull(groupsByUser, idOf(users, user));
