import { at } from '../../asm/model/fields.js';
import type { Resource } from '../../asm/model/resource.js';
import { devices } from '../../asm/resources/device.js';
import { deviceGroups } from '../../asm/resources/device-group.js';
import { users } from '../../asm/resources/user.js';
import { objectAt, settersFor } from './declare/setters.js';
import { createMutation, deleteMutation, updateMutation } from './declare/writes.js';
import { adder, type MemberList, remover, USER_PROPERTIES } from './members.js';

const wrapped = (
  resource: Resource,
  properties: string[],
  wrapper: string,
  list: string,
  count: string,
): MemberList => ({
  resource,
  properties,
  read: (group) => at(group, wrapper, list),
  write: (group, members) =>
    Object.assign(objectAt(group, wrapper), { [list]: members, [count]: members.length }),
});

const deviceList = wrapped(
  devices,
  ['refId', 'serviceTag', 'ipAddress', 'deviceType'],
  'managedDeviceList',
  'managedDevices',
  'totalCount',
);
const userList = wrapped(users, USER_PROPERTIES, 'groupUserList', 'groupUsers', 'totalRecords');

const named = settersFor(deviceGroups, 'name', 'description');

createMutation(deviceGroups, 'Creates a server pool.', {
  required: ['name'],
  setters: {
    ...named,
    deviceIds: adder(deviceList, 'Its members.'),
    userIds: adder(userList, 'Its users.'),
  },
});

updateMutation(deviceGroups, 'Changes a server pool.', {
  required: ['name'],
  setters: {
    ...named,
    removeDeviceIds: remover(deviceList, 'Members to take out.'),
    addDeviceIds: adder(deviceList, 'Members to add.'),
    removeUserIds: remover(userList, 'Users to take out.'),
    addUserIds: adder(userList, 'Users to add.'),
  },
});

deleteMutation(deviceGroups, 'Deletes a server pool.');
