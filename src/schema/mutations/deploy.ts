import { deployments } from '../../asm/resources/deployment.js';
import { firmwareRepositories } from '../../asm/resources/firmware.js';
import { templates } from '../../asm/resources/template.js';
import { fillTemplate, newDeployment } from '../../asm/workflows/deployments.js';
import { refuseIfAny } from '../../asm/workflows/problems.js';
import { Writer } from '../../asm/workflows/writer.js';
import { ParameterInput } from '../component.js';
import { refIdOf } from '../ids.js';
import { mutation } from './declare/mutation.js';
import { payloadOf } from './declare/payloads.js';
import { inputFields, referenceSetter, setterProblems, settersFor } from './declare/setters.js';
import { created } from './declare/writes.js';
import { assignedUserSetters } from './members.js';

const payload = payloadOf(deployments);

const setters = {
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
    ...inputFields(t, setters, ['name']),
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
      ...(await setterProblems(deployment, input, setters, ['name'], tools)),
      ...fillTemplate(source.value, input.parameters ?? []),
    ]);
    if (input.dryRun) return undefined;
    const row = await new Writer(tools.client, deployments).create(deployment, {
      format: source.format,
    });
    return created(deployments, row, 'name', deployment.deploymentName);
  },
});
