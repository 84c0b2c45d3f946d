import { wireDate } from '../dates.js';
import { pick, type Row, rowOf, rowsOf } from '../rows.js';
import { isServer } from './device.js';
import type { Mint } from './mint.js';

export const GLOBAL_GROUP_ID = -1;

export const devicesOfGroup = (group: Row): Row[] =>
  rowsOf(rowOf(group.managedDeviceList).managedDevices);

export function setDevicesOfGroup(group: Row, managedDevices: Row[]): void {
  group.managedDeviceList = { totalCount: managedDevices.length, managedDevices };
}

export const deviceSummary = (device: Row): Row =>
  pick(device, 'refId', 'serviceTag', 'ipAddress', 'displayName', 'deviceType', 'model');

export const userSummary = (user: Row): Row =>
  pick(user, 'userSeqId', 'userName', 'firstName', 'lastName', 'role', 'enabled');

/** Membership is on the wire twice. This makes the devices' side agree with the group's. */
export function mirrorMembership(group: Row, devices: Row[], members = devicesOfGroup(group)) {
  const memberIds = new Set(members.map(({ refId }) => refId));
  for (const device of devices) {
    const before = rowsOf(rowOf(device.deviceGroupList).deviceGroup);
    const deviceGroup = before.filter(({ groupSeqId }) => groupSeqId !== group.groupSeqId);
    if (memberIds.has(device.refId)) {
      const { groupSeqId, groupName, createdBy } = group;
      deviceGroup.push({ groupSeqId, groupName, createdBy });
    } else if (deviceGroup.length === before.length) continue;
    // Recordings have a count of 0 beside a list that is not empty.
    device.deviceGroupList = { deviceGroup, totalCount: 0 };
  }
}

export function generateGroups(mint: Mint, devices: Row[], users: Row[]): Row[] {
  const group = (groupSeqId: number, groupName: string, members: Row[], groupUsers: Row[]) => {
    const created = mint.time();
    const row: Row = {
      groupSeqId,
      groupName,
      groupDescription: `The ${groupName.toLowerCase()} pool`,
      createdDate: wireDate(created),
      createdBy: 'admin',
      updatedDate: wireDate(created + 86_400_000),
      updatedBy: 'admin',
      groupUserList: { totalRecords: groupUsers.length, groupUsers: groupUsers.map(userSummary) },
    };
    setDevicesOfGroup(row, members.map(deviceSummary));
    mirrorMembership(row, members);
    return row;
  };
  const servers = devices.filter(isServer);
  return [
    group(GLOBAL_GROUP_ID, 'Global', devices, []),
    group(1, 'Production', servers.slice(0, 16), users.slice(0, 2)),
    group(2, 'Staging', servers.slice(16, 22), users.slice(1, 2)),
    group(3, 'Quarantine', [], []),
  ];
}
