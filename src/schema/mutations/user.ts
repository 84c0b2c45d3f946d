import { deployments } from '../../asm/resources/deployment.js';
import { templates } from '../../asm/resources/template.js';
import { users } from '../../asm/resources/user.js';
import { unassignUsers } from '../../asm/workflows/accounts.js';
import { refIdAt } from '../ids.js';
import { mutation } from './declare/mutation.js';
import { ActionPayload } from './declare/payloads.js';
import { type Setter, settersFor, textSetter } from './declare/setters.js';
import { createMutation, deleteMutation, updateMutation } from './declare/writes.js';

const profile = settersFor(
  users,
  'username',
  'domain',
  'firstName',
  'lastName',
  'email',
  'phoneNumber',
  'role',
  'enabled',
);
const password = textSetter('password', 'The password, which can never be read back.');
const required = ['username', 'role', 'password'];

/** Where ASM has a flag for a change of password, it is raised too. */
const newPassword: Setter = {
  field: password.field,
  set: (row, value) => {
    Object.assign(row, { password: value }, 'updatePassword' in row && { updatePassword: true });
  },
};

createMutation(
  users,
  'Creates an ASM account. The method and path are inferred.',
  { required, setters: { ...profile, password } },
  { enabled: true },
);
updateMutation(users, 'Changes an ASM account.', {
  required,
  setters: { ...profile, password: newPassword },
});
deleteMutation(users, 'Deletes an ASM account. The path is inferred.');

for (const resource of [templates, deployments]) {
  mutation(`unassignUsersFrom${resource.name}s`, {
    description: `Takes users' access to every ${resource.name} away.`,
    input: (t) => ({
      userIds: t.idList({ required: true, description: 'The users; at least one.' }),
    }),
    payload: ActionPayload,
    run: ({ userIds }, { client }) =>
      unassignUsers(
        client,
        resource,
        userIds.map((id, index) => refIdAt(users, id, 'userIds', String(index))),
      ),
  });
}
