import { type Row, removeWhere, rowOf } from '../rows.js';
import type { Estate } from '../types.js';
import { countReferences } from './credentials.js';
import {
  deviceSummary,
  devicesOfGroup,
  GLOBAL_GROUP_ID,
  mirrorMembership,
  setDevicesOfGroup,
} from './groups.js';

// A device is on the wire in several places. These keep them in step.

function recountCredential({ credentials, devices }: Estate, { credId }: Row): void {
  countReferences(
    credentials.filter(({ credential }) => credId && rowOf(credential).id === credId),
    devices,
  );
}

export function addDevice(estate: Estate, device: Row): void {
  estate.devices.push(device);
  const global = estate.deviceGroups.find(({ groupSeqId }) => groupSeqId === GLOBAL_GROUP_ID);
  if (global) {
    setDevicesOfGroup(global, [...devicesOfGroup(global), deviceSummary(device)]);
    mirrorMembership(global, [device], [device]);
  }
  recountCredential(estate, device);
}

export function removeDevice(estate: Estate, device: Row): void {
  const isSame = (row: Row) => row.refId === device.refId;
  for (const rows of [estate.devices, estate.servers, estate.chassis]) removeWhere(rows, isSame);
  for (const group of estate.deviceGroups) {
    const members = devicesOfGroup(group);
    const others = members.filter((member) => !isSame(member));
    if (others.length < members.length) setDevicesOfGroup(group, others);
  }
  for (const held of estate.devices) {
    if (held.chassisId === device.refId) delete held.chassisId;
  }
  recountCredential(estate, device);
}
