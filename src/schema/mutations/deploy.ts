import { deployments } from '../../asm/resources/deployment.js';
import { firmwareRepositories } from '../../asm/resources/firmware.js';
import { templates } from '../../asm/resources/template.js';
import { newDeployment } from '../../asm/workflows/deployments.js';
import { ParameterInput } from '../component.js';
import { refIdAt } from '../ids.js';
import { create } from './declare/create.js';
import { mutation } from './declare/mutation.js';
import { payloadOf } from './declare/payloads.js';
import { networkFinder, referenceSetter } from './declare/references.js';
import { inputFields, scheduleSetter, setterProblems, settersFor } from './declare/setters.js';
import { assignedUserSetters } from './members.js';

const setters = {
  ...settersFor(deployments, 'name', 'description', 'allUsersAllowed', 'updateServerFirmware'),
  firmwareRepositoryId: referenceSetter(
    firmwareRepositories,
    'firmwareRepositoryId',
    'The repository to update firmware from. On ASM 8 that also takes `updateServerFirmware: true`.',
  ),
  assignUserIds: assignedUserSetters.assignUserIds,
  scheduledAt: scheduleSetter(
    'When to begin, if not at once. Only on PowerFlex Manager 4 and later.',
  ),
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
    useDefaultCatalog: t.boolean({
      description:
        'Update firmware from the default catalogue. Only on PowerFlex Manager 4 and later, where it is the default unless a repository is given or `updateServerFirmware` is false.',
    }),
    dryRun: t.boolean({
      description:
        'Check the input and write nothing. PowerFlex Manager 4 and later are asked to validate it too.',
    }),
  }),
  payload: payloadOf(deployments),
  run: async (input, tools) => {
    const { format, value } = await newDeployment(
      tools.client,
      { ...input, templateId: refIdAt(templates, input.templateId, 'templateId') },
      (deployment) => setterProblems(deployment, input, setters, ['name'], tools),
      networkFinder(tools),
    );
    return input.dryRun ? undefined : create(deployments, value, 'name', tools, { format });
  },
});
