import { componentIdOf } from '../../asm/resources/component.js';
import { componentsIn, deployments, templateCopy } from '../../asm/resources/deployment.js';
import { templates } from '../../asm/resources/template.js';
import { asRows, isRow, type Row } from '../../asm/wire/value.js';
import { markForRetry } from '../../asm/workflows/actions.js';
import { appendCopies, typeOfComponent, withSummaries } from '../../asm/workflows/components.js';
import { draftProblems } from '../../asm/workflows/deployments.js';
import { workflowsOf } from '../../asm/workflows/dialects.js';
import { missingParameters, setParameters } from '../../asm/workflows/parameters.js';
import { refusal, refuseIfAny } from '../../asm/workflows/problems.js';
import { Writer } from '../../asm/workflows/writer.js';
import { builder } from '../builder.js';
import { ParameterInput } from '../component.js';
import { refIdOf } from '../ids.js';
import { idInput, ifUpdatedAtInput, mutation, type Tools } from './declare/mutation.js';
import { payloadOf } from './declare/payloads.js';
import { networkFinder } from './declare/references.js';
import { startRun } from './start-run.js';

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

type GivenId = string | null | undefined;

async function sourceTemplate(deployment: Row, given: GivenId, { client }: Tools): Promise<Row> {
  const id = given ?? deployments.fields.templateRefId.read(deployment);
  if (!id)
    throw refusal(
      'REQUIRED',
      'The deployment names no source template. Give `templateId`.',
      'templateId',
    );
  return (await new Writer(client, templates).read(refIdOf(templates, id), 'templateId')).value;
}

function ownNodes(deployment: Row, given: GivenId): Row {
  if (given)
    throw refusal(
      'INVALID_VALUE',
      "This appliance adds a copy of one of the deployment's own nodes. Leave `templateId` out.",
      'templateId',
    );
  const components = componentsIn(deployment).filter((part) => typeOfComponent(part) === 'SERVER');
  return { components, networks: templateCopy(deployment).networks };
}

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
  run: (input, tools) =>
    startRun(input, tools, async (deployment, phase) => {
      if (input.components.length === 0)
        throw refusal('REQUIRED', 'Name at least one component.', 'components');
      const { serviceTemplate: target } = deployment;
      if (!isRow(target))
        throw refusal('INVALID_VALUE', 'The deployment has no template to add to.', 'id');
      const { scaleUp } = await workflowsOf(tools.client);
      const isOwn = scaleUp.from === 'deployment';
      const source = await (isOwn ? ownNodes : sourceTemplate)(deployment, input.templateId, tools);
      const offered = new Map(asRows(source.components).map((part) => [componentIdOf(part), part]));
      const problems = draftProblems(source);
      const components = input.components.flatMap(({ componentId, name }, index): Row[] => {
        const part = offered.get(componentId);
        offered.delete(componentId);
        if (part) return [{ ...scaleUp.copy(part), name: name || (isOwn ? null : part.name) }];
        const message = `The ${isOwn ? 'deployment has no server' : 'template has no'} component ${componentId}, or it is named twice.`;
        problems.push({ code: 'NOT_FOUND', message, path: ['components', String(index)] });
        return [];
      });
      const findNetwork = networkFinder(tools, source);
      problems.push(...(await setParameters({ components }, input.parameters ?? [], findNetwork)));
      refuseIfAny([...problems, ...missingParameters({ components })]);
      markForRetry(deployment, phase);
      Object.assign(deployment, scaleUp.flags);
      await withSummaries(target, findNetwork, () => appendCopies(target, components, source));
    }),
});
