import type { AsmClient } from '../client.js';
import { productOf } from '../features.js';
import { flag, readOrNull } from '../model/fields.js';
import { validity } from '../resources/component.js';
import { deployments } from '../resources/deployment.js';
import { templates } from '../resources/template.js';
import { redactMessage, secretsIn } from '../secrets.js';
import type { WireDocument } from '../wire/document.js';
import { answerRow } from '../wire/lists.js';
import { asRows, type Row, unwrapScalar } from '../wire/value.js';
import { withSummaries } from './components.js';
import { workflowsOf } from './dialects.js';
import { missingParameters, type ParameterValue, setParameters } from './parameters.js';
import { type Problem, refuseIfAny } from './problems.js';
import type { FindNetwork } from './resolved-values.js';
import { Writer } from './writer.js';

export function draftProblems(template: Row): Problem[] {
  if (readOrNull(templates.fields.draft, template) !== true) return [];
  return [
    {
      code: 'DRAFT_TEMPLATE',
      message: 'The template is a draft. Publish it first.',
      path: ['templateId'],
    },
  ];
}

/** Fills in a template for deployment, and returns all that stands in the way. */
async function fillTemplate(
  template: Row,
  parameters: readonly ParameterValue[],
  findNetwork: FindNetwork,
): Promise<Problem[]> {
  const problems = draftProblems(template);
  await withSummaries(template, findNetwork, async () => {
    problems.push(...(await setParameters(template, parameters, findNetwork)));
  });
  return [...problems, ...missingParameters(template)];
}

interface DeploymentInput {
  templateId: string;
  parameters?: ParameterValue[] | null | undefined;
  dryRun?: unknown;
  scheduledAt?: unknown;
  updateServerFirmware?: unknown;
  useDefaultCatalog?: unknown;
}

/** Settles where a new deployment's firmware comes from, if the product updates it unless told not to. */
function chooseFirmware(
  deployment: Row,
  input: DeploymentInput,
  updatesFirmware: boolean,
): Problem[] {
  if (!updatesFirmware) return [];
  const clash = (message: string, name: string): Problem[] => [
    { code: 'INVALID_VALUE', message, path: [name] },
  ];
  const hasRepository = Boolean(deployment.firmwareRepositoryId);
  const isDeclined = input.updateServerFirmware === false;
  if (hasRepository && input.useDefaultCatalog)
    return clash(
      'Give a firmware repository or `useDefaultCatalog`, and not both.',
      'useDefaultCatalog',
    );
  if (!hasRepository && (input.useDefaultCatalog ?? !isDeclined))
    deployment.useDefaultCatalog = true;
  if (hasRepository || deployment.useDefaultCatalog) {
    if (isDeclined)
      return clash(
        'Firmware is named, but `updateServerFirmware` is false.',
        'updateServerFirmware',
      );
    deployment.updateServerFirmware = true;
  } else if (!isDeclined) {
    return clash(
      'Give `firmwareRepositoryId`, follow the default catalogue, or set `updateServerFirmware` to false.',
      'useDefaultCatalog',
    );
  }
  return [];
}

/** Has the appliance check a deployment without making it. A 400 is thrown as for a write. */
async function validationProblems(client: AsmClient, body: WireDocument<Row>): Promise<Problem[]> {
  const answer = answerRow(
    await client.readExactly({ method: 'POST', path: `${deployments.path}/validate`, body }),
  );
  const verdict = asRows(answer.deploymentValidationResponse)[0] ?? {};
  const { valid, validationMessages } = validity('deploymentValid');
  if (flag('canDeploy', '').read(verdict) !== false && valid.read(answer) !== false) return [];
  const said = [unwrapScalar(verdict.warningMessage), ...validationMessages.read(answer)]
    .filter(Boolean)
    .join(' ');
  return [
    {
      code: 'REFUSED',
      message: redactMessage(said, secretsIn(body.value)) || 'The appliance cannot deploy this.',
    },
  ];
}

/** Checks the input and makes the deployment to post. `fill` sets its own properties. */
export async function newDeployment(
  client: AsmClient,
  input: DeploymentInput,
  fill: (deployment: Row) => Promise<Problem[]>,
  networksFor: (template: Row) => FindNetwork,
): Promise<WireDocument<Row>> {
  const [product, workflows] = [await productOf(client), await workflowsOf(client)];
  if ((input.scheduledAt ?? null) !== null) product.require('SCHEDULED_DEPLOYMENT');
  if (input.useDefaultCatalog) product.require('DEFAULT_CATALOG_DEPLOYMENT');
  const { format, value: template } = await new Writer(client, templates).read(
    input.templateId,
    'templateId',
    workflows.deploymentQuery,
  );
  const value: Row = { ...workflows.newDeployment, serviceTemplate: template };
  refuseIfAny([
    ...(await fill(value)),
    ...chooseFirmware(value, input, workflows.updatesFirmware),
    ...(await fillTemplate(template, input.parameters ?? [], networksFor(template))),
  ]);
  const body = { format, root: deployments.xmlRoot, value };
  if (input.dryRun && product.has('DEPLOYMENT_VALIDATION'))
    refuseIfAny(await validationProblems(client, body));
  return body;
}
