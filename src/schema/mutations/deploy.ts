import { deployments } from '../../asm/resources/deployment.js';
import { firmwareRepositories } from '../../asm/resources/firmware.js';
import { templates } from '../../asm/resources/template.js';
import type { Row } from '../../asm/wire/value.js';
import { fillTemplate, newDeployment } from '../../asm/workflows/deployments.js';
import { refusal, refuseIfAny } from '../../asm/workflows/problems.js';
import { Writer } from '../../asm/workflows/writer.js';
import { ParameterInput } from '../component.js';
import { refIdOf } from '../ids.js';
import { create } from './declare/create.js';
import { mutation } from './declare/mutation.js';
import { payloadOf } from './declare/payloads.js';
import {
  inputFields,
  networkFinder,
  referenceSetter,
  setterProblems,
  settersFor,
} from './declare/setters.js';
import { assignedUserSetters } from './members.js';

const payload = payloadOf(deployments);

const setters = {
  ...settersFor(deployments, 'name', 'description', 'allUsersAllowed', 'updateServerFirmware'),
  firmwareRepositoryId: referenceSetter(
    firmwareRepositories,
    'firmwareRepositoryId',
    'The repository to update firmware from. Giving it sets `updateServerFirmware`.',
  ),
  assignUserIds: assignedUserSetters.assignUserIds,
};

function reconcileFirmware(deployment: Row, input: Row): void {
  if (!deployment.firmwareRepositoryId) return;
  if (input.updateServerFirmware === false)
    throw refusal(
      'INVALID_VALUE',
      'A firmware repository is given, but `updateServerFirmware` is false.',
      'updateServerFirmware',
    );
  deployment.updateServerFirmware = true;
}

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
      ...(await fillTemplate(
        source.value,
        input.parameters ?? [],
        networkFinder(tools, source.value),
      )),
    ]);
    reconcileFirmware(deployment, input);
    if (input.dryRun) return undefined;
    return create(deployments, deployment, 'name', tools, { format: source.format });
  },
});
