import { devices } from '../asm/resources/device.js';
import { deviceGroups } from '../asm/resources/device-group.js';
import { users } from '../asm/resources/user.js';
import {
  devicesOfGroup,
  groupsOfDevice,
  groupsOfUser,
  usersOfGroup,
} from '../loaders/joins/groups.js';
import { entity } from './derive/entity.js';
import { linkConnection, linkList } from './derive/links.js';

entity(deviceGroups, { one: 'deviceGroup', many: 'deviceGroups' });

linkConnection(deviceGroups, 'devices', devices, 'Its members.', devicesOfGroup);
linkList(devices, 'groups', deviceGroups, 'The pools that it belongs to.', groupsOfDevice);
linkList(deviceGroups, 'users', users, 'The users who may deploy from it.', usersOfGroup);
linkList(
  users,
  'deviceGroups',
  deviceGroups,
  'The pools that the user may deploy from.',
  groupsOfUser,
);
