import { idsIn } from '../asm/model/resource.js';
import { deployments } from '../asm/resources/deployment.js';
import { templates } from '../asm/resources/template.js';
import { users } from '../asm/resources/user.js';
import { asRows, type Row } from '../asm/wire/value.js';
import { realRows, referring } from '../loaders/joins/references.js';
import { entity } from './derive/entity.js';
import { linkConnection, linkList } from './derive/links.js';

entity(users, { one: 'user', many: 'users' });

const assignedTo = (row: Row) => asRows(row.assignedUsers);

for (const [name, resource] of [
  ['templates', templates],
  ['deployments', deployments],
] as const) {
  linkList(
    resource,
    'assignedUsers',
    users,
    'The users who were given access to it.',
    realRows(users, assignedTo),
  );
  linkConnection(
    users,
    name,
    resource,
    `The ${name} that the user was given access to.`,
    referring(resource, users, (row) => idsIn(users, assignedTo(row))),
  );
}
