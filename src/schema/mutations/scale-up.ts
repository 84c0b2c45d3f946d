import { deployments } from '../../asm/resources/deployment.js';
import { templates } from '../../asm/resources/template.js';
import { addComponents } from '../../asm/workflows/scale-up.js';
import { builder } from '../builder.js';
import { ParameterInput } from '../component.js';
import { refIdAt } from '../ids.js';
import { idInput, ifUpdatedAtInput, mutation } from './declare/mutation.js';
import { payloadOf } from './declare/payloads.js';
import { networkFinder } from './declare/references.js';
import { onObject } from './declare/writes.js';

const payload = payloadOf(deployments);

const AddedComponentInput = builder.inputType('AddedComponentInput', {
  description: 'A component of a template, to be copied under a new id.',
  fields: (t) => ({
    componentId: t.string({
      required: true,
      description: 'Its id in the template or, for a node, in the deployment.',
    }),
    name: t.string({ description: 'A name for the copy.' }),
  }),
});

mutation('addDeploymentComponents', {
  description:
    "Scales a deployment up: appends copies of components of a template, and runs it again. On PowerFlex Manager 4 and later it adds nodes, as copies of the deployment's own server components.",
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
      description: 'Values for the copies, by the ids of their originals.',
    }),
    ifUpdatedAt: ifUpdatedAtInput(t),
  }),
  payload,
  run: (input, tools) => {
    const templateId = input.templateId && refIdAt(templates, input.templateId, 'templateId');
    return onObject(deployments, (client, { id }) =>
      addComponents(client, { ...input, id, templateId }, networkFinder(tools)),
    )(input, tools);
  },
});
