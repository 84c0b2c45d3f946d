import { readOrNull } from '../model/fields.js';
import { templates } from '../resources/template.js';
import type { Row } from '../wire/value.js';
import { withSummaries } from './components.js';
import { missingParameters, type ParameterValue, setParameters } from './parameters.js';
import type { Problem } from './problems.js';
import type { FindNetwork } from './resolved-values.js';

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
export async function fillTemplate(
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

export const newDeployment = (template: Row): Row => ({
  deploymentDescription: '',
  numberOfDeployments: 1,
  teardown: false,
  individualTeardown: false,
  retry: false,
  updateServerFirmware: false,
  serviceTemplate: template,
});
