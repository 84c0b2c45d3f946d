import type { AsmClient } from '../client.js';
import { componentIdOf } from '../resources/component.js';
import { componentsIn, deployments, templateCopy } from '../resources/deployment.js';
import { templates } from '../resources/template.js';
import { asRows, isRow, type Row } from '../wire/value.js';
import { markForRetry } from './actions.js';
import { appendCopies, typeOfComponent, withSummaries } from './components.js';
import { draftProblems } from './deployments.js';
import { workflowsOf } from './dialects.js';
import { startRun } from './lifecycle.js';
import { missingParameters, type ParameterValue, setParameters } from './parameters.js';
import { refusal, refuseIfAny } from './problems.js';
import type { FindNetwork } from './resolved-values.js';
import { type Target, Writer } from './writer.js';

type GivenId = string | null | undefined;

interface Addition extends Target {
  templateId?: GivenId;
  components: { componentId: string; name?: string | null | undefined }[];
  parameters?: ParameterValue[] | null | undefined;
}

async function sourceTemplate(deployment: Row, given: GivenId, client: AsmClient): Promise<Row> {
  const id = given ?? deployments.fields.templateRefId.read(deployment);
  if (!id)
    throw refusal(
      'REQUIRED',
      'The deployment names no source template. Give `templateId`.',
      'templateId',
    );
  return (await new Writer(client, templates).read(id, 'templateId')).value;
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

export const addComponents = (
  client: AsmClient,
  input: Addition,
  networksFor: (template: Row) => FindNetwork,
) =>
  startRun(client, input, async (deployment, phase) => {
    if (input.components.length === 0)
      throw refusal('REQUIRED', 'Name at least one component.', 'components');
    const { serviceTemplate: target } = deployment;
    if (!isRow(target))
      throw refusal('INVALID_VALUE', 'The deployment has no template to add to.', 'id');
    const { scaleUp } = await workflowsOf(client);
    const isOwn = scaleUp.from === 'deployment';
    const source = await (isOwn ? ownNodes : sourceTemplate)(deployment, input.templateId, client);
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
    const findNetwork = networksFor(source);
    problems.push(...(await setParameters({ components }, input.parameters ?? [], findNetwork)));
    refuseIfAny([...problems, ...missingParameters({ components })]);
    markForRetry(deployment, phase);
    Object.assign(deployment, scaleUp.flags);
    await withSummaries(target, findNetwork, () => appendCopies(target, components, source));
  });
