import {
  deviceSummary,
  devicesOfGroup,
  GLOBAL_GROUP_ID,
  mirrorMembership,
  userSummary,
} from '../estate/groups.js';
import { type ApiCall, route } from '../http/router.js';
import { type Collection, DEVICE_GROUPS, DEVICES, idOf, USERS } from '../lists/collections.js';
import { Refusal } from '../refusal.js';
import { type Row, rowOf, rowsOf } from '../rows.js';
import { NO_CONTENT, valueReply } from '../wire/reply.js';
import {
  deleteRoute,
  findRow,
  insertRow,
  listRoute,
  nextSequenceId,
  readRoute,
  replaceRow,
  requireRow,
} from './store.js';

const usersOfGroup = (group: Row): Row[] => rowsOf(rowOf(group.groupUserList).groupUsers);

/** The body, with each new member checked and filled in from its own row. */
function readGroup(call: ApiCall, old: Row = {}): Row {
  const group = call.body.row({ like: old });
  const fillIn = (
    collection: Collection,
    membersOf: (of: Row) => Row[],
    summary: (of: Row) => Row,
  ) => {
    const earlier = new Set(membersOf(old).map((member) => idOf(collection, member)));
    for (const member of membersOf(group)) {
      const id = idOf(collection, member);
      if (earlier.has(id)) continue;
      const row = findRow(call, collection, id);
      if (!row) throw new Refusal(400, `There is no ${collection.name} with the id ${id}.`);
      Object.assign(member, summary(row));
    }
  };
  fillIn(DEVICES, devicesOfGroup, deviceSummary);
  fillIn(USERS, usersOfGroup, userSummary);
  return group;
}

export const groupRoutes = [
  listRoute(DEVICE_GROUPS),
  readRoute(DEVICE_GROUPS),

  route('POST /DeviceGroup', (call) => {
    const id = nextSequenceId(call, DEVICE_GROUPS);
    const group = insertRow(call, DEVICE_GROUPS, readGroup(call), id);
    mirrorMembership(group, call.appliance.estate.devices);
    return valueReply(DEVICE_GROUPS.name, group, 201);
  }),

  route('PUT /DeviceGroup/{id}', (call, id) => {
    const old = requireRow(call, DEVICE_GROUPS, id);
    const group = replaceRow(call, DEVICE_GROUPS, old, readGroup(call, old));
    mirrorMembership(group, call.appliance.estate.devices);
    return NO_CONTENT;
  }),

  deleteRoute(DEVICE_GROUPS, ({ appliance }, group) => {
    if (group.groupSeqId === GLOBAL_GROUP_ID) {
      throw new Refusal(400, 'The Global pool cannot be deleted.');
    }
    mirrorMembership(group, appliance.estate.devices, []);
  }),
];
