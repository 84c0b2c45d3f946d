import { readOrNull } from '../../asm/model/fields.js';
import type { Resource } from '../../asm/model/resource.js';
import { users } from '../../asm/resources/user.js';
import { asList, isRow, type Row } from '../../asm/wire/value.js';
import { refIdAt } from '../ids.js';
import { requireRows } from './declare/references.js';
import type { Setter } from './declare/setters.js';

/** A list of embedded copies, such as the devices of a group. */
export interface MemberList {
  resource: Resource;
  /** What a new entry carries. Full rows would bring their secrets along. */
  properties: readonly string[];
  read(row: Row): unknown;
  write(row: Row, members: unknown[]): void;
}

const idIn = ({ resource }: MemberList, member: unknown) =>
  isRow(member) ? readOrNull(resource.fields.refId, member) : null;

/** Adding and removing, unlike replacing, cannot undo what someone else did in the meantime. */
export function adder(list: MemberList, description: string): Setter {
  const { resource, properties } = list;
  return {
    field: (t) => t.idList({ description }),
    set: async (row, given, tools) => {
      const found = await requireRows(resource, given, tools);
      const members = asList(list.read(row));
      const known = new Set(members.map((member) => idIn(list, member)));
      const added = found.flatMap((member) =>
        !known.has(idIn(list, member))
          ? Object.fromEntries(properties.map((name) => [name, member[name]]))
          : [],
      );
      if (added.length > 0) list.write(row, [...members, ...added]);
    },
  };
}

export function remover(list: MemberList, description: string): Setter {
  return {
    field: (t) => t.idList({ description }),
    set: (row, given) => {
      const ids = new Set<string | null>(
        asList(given).map((id, index) => refIdAt(list.resource, String(id), String(index))),
      );
      const members = asList(list.read(row));
      const kept = members.filter((member) => !ids.has(idIn(list, member)));
      if (kept.length < members.length) list.write(row, kept);
    },
  };
}

export const USER_PROPERTIES = ['userSeqId', 'userName'];

const assignedUsers: MemberList = {
  resource: users,
  properties: USER_PROPERTIES,
  read: (row) => row.assignedUsers,
  write: (row, members) => {
    row.assignedUsers = members;
  },
};

export const assignedUserSetters = {
  assignUserIds: adder(assignedUsers, 'Users to give access.'),
  unassignUserIds: remover(assignedUsers, 'Users to take access from.'),
};
