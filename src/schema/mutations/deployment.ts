import { deployments } from '../../asm/resources/deployment.js';
import {
  cancel,
  deleteDeployment,
  migrateServer,
  prepareEdit,
  retry,
  tearDown,
} from '../../asm/workflows/lifecycle.js';
import { refusal } from '../../asm/workflows/problems.js';
import { builder } from '../builder.js';
import { globalId, refIdAt } from '../ids.js';
import { idInput, ifUpdatedAtInput, mutation } from './declare/mutation.js';
import { DeletePayload, payloadOf } from './declare/payloads.js';
import { settersFor } from './declare/setters.js';
import { onObject, updateMutation } from './declare/writes.js';
import { assignedUserSetters } from './members.js';

const payload = payloadOf(deployments);

const setters = {
  ...settersFor(deployments, 'name', 'description', 'allUsersAllowed'),
  ...assignedUserSetters,
};

updateMutation(
  deployments,
  'Renames a deployment, or changes who may use it, without running it again.',
  { setters, required: ['name'] },
  prepareEdit,
);

mutation('retryDeployment', {
  description: 'Runs a deployment again on its hardware.',
  input: (t) => ({ id: idInput(t), ifUpdatedAt: ifUpdatedAtInput(t) }),
  payload,
  run: onObject(deployments, retry),
});

const runTeardown = onObject(deployments, tearDown);

mutation('teardownDeployment', {
  description:
    "Has ASM undo a whole deployment. This is how ASM's own clients release hardware. The record may stay; `deleteDeployment` removes it. Not on PowerFlex Manager 4 or later.",
  input: (t) => ({
    id: idInput(t),
    componentIds: t.stringList({
      description: 'Only these. Leave it out to tear down everything; null and `[]` are refused.',
      deprecationReason:
        'Use `teardownComponents`. Here, a variable that was left unset means everything.',
    }),
    ifUpdatedAt: ifUpdatedAtInput(t),
  }),
  payload,
  run: (input, tools) => {
    const typo = tools.misspeltVariable('componentIds');
    if (!typo) return runTeardown(input, tools);
    throw refusal(
      'INVALID_VALUE',
      `$${typo.unset} has no value, which would tear down everything, and the request has $${typo.undeclared}, which the operation does not declare. Check the spelling.`,
      'componentIds',
    );
  },
});

mutation('teardownComponents', {
  description:
    'Has ASM undo some components of a deployment, and leave the rest. Not on PowerFlex Manager 4 or later.',
  input: (t) => ({
    id: idInput(t),
    componentIds: t.stringList({ required: true, description: 'At least one.' }),
    ifUpdatedAt: ifUpdatedAtInput(t),
  }),
  payload,
  run: (input, tools) => runTeardown(input, tools),
});

mutation('cancelDeployment', {
  description:
    'Stops a deployment that is running or scheduled. Only on PowerFlex Manager 4 and later.',
  input: (t) => ({ id: idInput(t), ifUpdatedAt: ifUpdatedAtInput(t) }),
  payload,
  run: onObject(deployments, cancel),
});

const ServersInInventory = builder.enumType('ServersInInventory', {
  description: "What becomes of a deleted deployment's servers.",
  values: {
    KEEP: { value: 'keep', description: 'They stay in the inventory.' },
    REMOVE: { value: 'remove', description: 'They are removed from it.' },
  },
});

const ServersManagedState = builder.enumType('ServersManagedState', {
  description: "The state in which a deleted deployment's servers are kept.",
  values: {
    MANAGED: { value: 'managed', description: 'Free for other deployments.' },
    UNMANAGED: { value: 'unmanaged', description: 'Listed, but left alone.' },
  },
});

const OPTION = 'Only on PowerFlex Manager 4 and later, whose default is not established.';

mutation('deleteDeployment', {
  description:
    "Deletes a deployment's record. On PowerFlex Manager the cluster keeps running. On ASM it is not established whether that releases any hardware, so run `teardownDeployment` first.",
  input: (t) => ({
    id: idInput(t),
    serversInInventory: t.field({ type: ServersInInventory, description: OPTION }),
    serversManagedState: t.field({ type: ServersManagedState, description: OPTION }),
  }),
  payload: DeletePayload,
  run: async ({ id: given, ...options }, { client }) => {
    const id = refIdAt(deployments, given, 'id');
    const query = Object.entries(options).flatMap(([name, value]) =>
      value ? [[name, value] as const] : [],
    );
    await deleteDeployment(client, id, query);
    return globalId(deployments, id, client.appliance.key);
  },
});

mutation('migrateServer', {
  description: 'Moves a server component to another server, which ASM chooses.',
  input: (t) => ({
    id: t.id({ required: true, description: 'The deployment.' }),
    componentId: t.string({ required: true, description: 'Its server component.' }),
  }),
  payload,
  run: onObject(deployments, migrateServer),
});
