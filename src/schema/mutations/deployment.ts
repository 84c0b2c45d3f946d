import { pathTo } from '../../asm/paths.js';
import { componentIdOf } from '../../asm/resources/component.js';
import { deployments } from '../../asm/resources/deployment.js';
import {
  clearActions,
  componentsIn,
  markForRetry,
  markForTeardown,
} from '../../asm/workflows/deployments.js';
import { refusal } from '../../asm/workflows/problems.js';
import { Writer } from '../../asm/workflows/writer.js';
import { refIdOf } from '../ids.js';
import { idInput, ifUpdatedAtInput, mutation } from './declare/mutation.js';
import { payloadOf } from './declare/payloads.js';
import { settersFor } from './declare/setters.js';
import { deleteMutation, edit, updateMutation } from './declare/writes.js';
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
  clearActions,
);

mutation('retryDeployment', {
  description: 'Runs a deployment again on its hardware.',
  input: (t) => ({ id: idInput(t), ifUpdatedAt: ifUpdatedAtInput(t) }),
  payload,
  run: (input, tools) => edit(deployments, input, tools, markForRetry),
});

mutation('teardownDeployment', {
  description:
    "Has ASM undo a deployment, or some of its components. This is how ASM's own clients release hardware. The record may stay; `deleteDeployment` removes it.",
  input: (t) => ({
    id: idInput(t),
    componentIds: t.stringList({
      description: 'Only these. Leave it out to tear down everything; null and `[]` are refused.',
    }),
    ifUpdatedAt: ifUpdatedAtInput(t),
  }),
  payload,
  run: ({ componentIds, ...input }, tools) => {
    if (componentIds === null || componentIds?.length === 0) {
      throw refusal(
        'REQUIRED',
        'Name at least one component, or leave `componentIds` out to tear down everything.',
        'componentIds',
      );
    }
    return edit(deployments, input, tools, (row) => markForTeardown(row, componentIds));
  },
});

deleteMutation(
  deployments,
  "Deletes a deployment's record. Whether that releases any hardware is not established, so run `teardownDeployment` first.",
);

mutation('migrateServer', {
  description: 'Moves a server component to another server, which ASM chooses.',
  input: (t) => ({
    id: t.id({ required: true, description: 'The deployment.' }),
    componentId: t.string({ required: true, description: 'Its server component.' }),
  }),
  payload,
  run: async (input, { client }) => {
    const id = refIdOf(deployments, input.id);
    await client.exclusively(pathTo(deployments.path, id), async () => {
      const { value } = await new Writer(client, deployments).read(id, 'id');
      if (!componentsIn(value).some((part) => componentIdOf(part) === input.componentId)) {
        throw refusal(
          'NOT_FOUND',
          `The deployment has no component ${input.componentId}.`,
          'componentId',
        );
      }
      const path = pathTo('/Deployment/migrateServer', id, input.componentId);
      await client.write(
        { method: 'PUT', path },
        `Read the Deployment ${id} to see which device the component has.`,
      );
    });
    return (loaders) => loaders.find(deployments, id);
  },
});
