import { at, shape, text } from '../model/fields.js';
import { resource } from '../model/resource.js';
import { asRows, type Row } from '../wire/value.js';
import { history, refId } from './common.js';

const isPresent = (value: unknown) => value !== undefined && value !== null;

/** A list may leave a group's devices out, or give only their number. */
export const listsItsDevices = (group: Row): boolean =>
  isPresent(group.managedDeviceList) &&
  (devicesOnGroup(group).length > 0 || !(Number(at(group, 'managedDeviceList', 'totalCount')) > 0));

export const deviceGroups = resource(
  shape('DeviceGroup', 'A server pool. The built-in pool, Global, has the `refId` -1.', {
    refId: refId('groupSeqId'),
    name: text('groupName', 'Its name.'),
    description: text('groupDescription', 'What it is for.'),
    ...history,
  }),
  {
    path: '/DeviceGroup',
    xmlRoot: 'DeviceGroup',
    // The date columns match a day in a zone that we do not know, so they stay out of filters.
    filterColumns: {
      name: 'name',
      description: 'description',
      createdBy: 'createdBy',
      updatedBy: 'updatedBy',
    },
    sortColumns: { updatedBy: 'updatedBy', updatedAt: 'updatedDate' },
    rowBytes: 100_000,
    abridged: {
      parameters: [],
      looksFull: (row) => isPresent(row.groupUserList) && listsItsDevices(row),
      fullRowBytes: 100_000,
    },
    otherProperties: ['managedDeviceList', 'groupUserList', 'link'],
    on: {
      powerflex: {
        sortColumns: {
          name: 'name',
          description: 'description',
          createdBy: 'createdBy',
          createdAt: 'createdDate',
        },
      },
    },
  },
);

export const devicesOnGroup = (group: Row) =>
  asRows(at(group, 'managedDeviceList', 'managedDevices'));
export const usersOnGroup = (group: Row) => asRows(at(group, 'groupUserList', 'groupUsers'));
