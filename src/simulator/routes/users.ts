import { type Route, route } from '../http/router.js';
import { type Collection, DEPLOYMENTS, idOf, TEMPLATES, USERS } from '../lists/collections.js';
import { visibleRows } from '../lists/page.js';
import { rowsOf } from '../rows.js';
import { NO_CONTENT, valueReply } from '../wire/reply.js';
import {
  deleteRoute,
  insertRow,
  listRoute,
  nextSequenceId,
  readRoute,
  replaceRoute,
  requireProperties,
} from './store.js';

const unassignRoute = (collection: Collection): Route =>
  route(`DELETE /${collection.name}/users`, (call) => {
    const userIds = call.query.getAll('userId');
    for (const row of visibleRows(call, collection, call.appliance.estate[collection.list])) {
      const assigned = rowsOf(row.assignedUsers);
      const kept = assigned.filter((user) => !userIds.includes(idOf(USERS, user)));
      if (kept.length < assigned.length) row.assignedUsers = kept;
    }
    return NO_CONTENT;
  });

export const userRoutes = [
  listRoute(USERS),
  readRoute(USERS),
  replaceRoute(USERS),
  deleteRoute(USERS),
  unassignRoute(DEPLOYMENTS),
  unassignRoute(TEMPLATES),

  route('POST /User', (call) => {
    const body = call.body.row();
    requireProperties(body, 'role', 'password');
    return valueReply(USERS.name, insertRow(call, USERS, body, nextSequenceId(call, USERS)), 201);
  }),
];
