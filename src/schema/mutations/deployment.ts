import { pathTo } from '../../asm/paths.js';
import { componentIdOf } from '../../asm/resources/component.js';
import { deployments } from '../../asm/resources/deployment.js';
import { firmwareRepositories } from '../../asm/resources/firmware.js';
import { templates } from '../../asm/resources/template.js';
import { asRows, type Row } from '../../asm/wire/value.js';
import {
  appendComponents,
  clearActions,
  componentsIn,
  draftProblems,
  fillTemplate,
  markForRetry,
  markForTeardown,
  newDeployment,
} from '../../asm/workflows/deployments.js';
import { missingParameters, setParameters } from '../../asm/workflows/parameters.js';
import { type Problem, refusal, refuseIfAny } from '../../asm/workflows/problems.js';
import { Writer } from '../../asm/workflows/writer.js';
import { builder } from '../builder.js';
import { ParameterInput } from '../component.js';
import { refIdOf } from '../support/ids.js';
import {
  bodyInput,
  idInput,
  ifUpdatedAtInput,
  mutation,
  requireObject,
} from '../support/mutation.js';
import { payloadOf } from '../support/payloads.js';
import { inputFields, referenceSetter, setterProblems, settersFor } from '../support/setters.js';
import { created, deleteMutation, edit, updateMutation } from '../support/writes.js';
import { assignedUserSetters } from './members.js';

const payload = payloadOf(deployments);

const setters = {
  ...settersFor(deployments, 'name', 'description', 'allUsersAllowed'),
  ...assignedUserSetters,
};

const deploySetters = {
  ...settersFor(deployments, 'name', 'description', 'allUsersAllowed', 'updateServerFirmware'),
  firmwareRepositoryId: referenceSetter(
    firmwareRepositories,
    'firmwareRepositoryId',
    'The repository to update firmware from.',
  ),
  assignUserIds: assignedUserSetters.assignUserIds,
};

mutation('deployTemplate', {
  description:
    'Deploys a service onto real hardware. All problems with the input are reported at once, before anything is sent.',
  input: (t) => ({
    ...inputFields(t, deploySetters, ['name']),
    templateId: t.id({ required: true, description: 'A published template.' }),
    parameters: t.field({
      type: [ParameterInput],
      description: 'Values to set. `Template.deploymentParameters` says which are needed.',
    }),
    dryRun: t.boolean({ description: 'Check the input and write nothing.' }),
  }),
  payload,
  run: async (input, tools) => {
    const source = await new Writer(tools.client, templates).read(
      refIdOf(templates, input.templateId),
      'templateId',
    );
    const deployment = newDeployment(source.value);
    refuseIfAny([
      ...(await setterProblems(deployment, input, deploySetters, ['name'], tools)),
      ...fillTemplate(source.value, input.parameters ?? []),
    ]);
    if (input.dryRun) return undefined;
    const row = await new Writer(tools.client, deployments).create(deployment, {
      format: source.format,
    });
    return created(deployments, row, 'name', deployment.deploymentName);
  },
});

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

const AddedComponentInput = builder.inputType('AddedComponentInput', {
  description: 'A component of a template, to be copied under a new id.',
  fields: (t) => ({
    componentId: t.string({ required: true, description: 'Its id in the template.' }),
    name: t.string({ description: 'A name for the copy.' }),
  }),
});

mutation('addDeploymentComponents', {
  description:
    'Scales a deployment up: appends copies of components of a template, and runs it again.',
  input: (t) => ({
    id: idInput(t),
    templateId: t.id({
      description: "The template to copy from. By default, the deployment's source.",
    }),
    components: t.field({
      type: [AddedComponentInput],
      required: true,
      description: 'What to add, each at most once.',
    }),
    parameters: t.field({
      type: [ParameterInput],
      description: 'Values for the copies, by their ids in the template.',
    }),
    ifUpdatedAt: ifUpdatedAtInput(t),
  }),
  payload,
  run: (input, tools) =>
    edit(deployments, input, tools, async (deployment) => {
      if (input.components.length === 0)
        throw refusal('REQUIRED', 'Name at least one component.', 'components');
      const templateId = input.templateId ?? deployments.fields.templateRefId.read(deployment);
      if (!templateId)
        throw refusal(
          'REQUIRED',
          'The deployment names no source template. Give `templateId`.',
          'templateId',
        );
      const template = (
        await new Writer(tools.client, templates).read(refIdOf(templates, templateId), 'templateId')
      ).value;
      const offered = new Map(
        asRows(template.components).map((part) => [componentIdOf(part), part]),
      );
      const problems: Problem[] = draftProblems(template, ['templateId']);
      const components = input.components.flatMap(({ componentId, name }, index): Row[] => {
        const part = offered.get(componentId);
        offered.delete(componentId);
        if (part) return [name ? { ...part, name } : part];
        const message = `The template has no component ${componentId}, or it is named twice.`;
        problems.push({ code: 'NOT_FOUND', message, path: ['components', String(index)] });
        return [];
      });
      problems.push(...setParameters({ components }, input.parameters ?? [], ['parameters']));
      refuseIfAny([...problems, ...missingParameters({ components }, ['parameters'])]);
      appendComponents(deployment, components);
    }),
});

mutation('migrateServer', {
  description: 'Moves a server component to another server, which ASM chooses.',
  input: (t) => ({
    id: t.id({ required: true, description: 'The deployment.' }),
    componentId: t.string({ required: true, description: 'Its server component.' }),
  }),
  payload,
  run: async (input, { client }) => {
    const id = refIdOf(deployments, input.id);
    await client.appliance.exclusively(pathTo(deployments.path, id), async () => {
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

mutation('defineService', {
  description:
    "Describes an existing (brownfield) service to ASM as a deployment. It takes ASM's own request body as JSON.",
  input: (t) => bodyInput(t, 'request body'),
  payload,
  run: async ({ body }, { client }) => {
    const options = { format: 'json', path: '/Deployment/defineService' } as const;
    return created(
      deployments,
      await new Writer(client, deployments).create(requireObject(body, 'body'), options),
    );
  },
});

mutation('compareService', {
  description:
    'Compares a brownfield service with its current state; see `brownfieldStatus` on its members. ASM answers as it does to a write, so this counts as one.',
  input: (t) => ({ id: idInput(t) }),
  payload,
  run: async (input, { client }) => {
    const id = refIdOf(deployments, input.id);
    const call = {
      method: 'POST',
      path: '/Deployment/defineServiceDiff',
      query: [['serviceId', id]],
    } as const;
    const row = new Writer(client, deployments).rowIn(
      await client.write(call, `Read the Deployment ${id}.`),
    );
    return (loaders) => row ?? loaders.find(deployments, id);
  },
});
