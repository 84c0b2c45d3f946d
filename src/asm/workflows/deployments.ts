import { randomUUID } from 'node:crypto';
import { flag, readOrNull } from '../model/fields.js';
import { componentIdOf } from '../resources/component.js';
import { deployments, templateCopy } from '../resources/deployment.js';
import { templates } from '../resources/template.js';
import { asList, asRows, isAttribute, isRow, type Row, unwrapScalar } from '../wire/value.js';
import { missingParameters, type ParameterValue, setParameters } from './parameters.js';
import { type Problem, refusal, refuseIfAny } from './problems.js';

export const componentsIn = (deployment: Row) => asRows(templateCopy(deployment).components);

export function draftProblems(template: Row, path: string[]): Problem[] {
  if (readOrNull(templates.fields.draft, template) !== true) return [];
  return [{ code: 'DRAFT_TEMPLATE', message: 'The template is a draft. Publish it first.', path }];
}

/** Fills in a template for deployment, and returns all that stands in the way. */
export const fillTemplate = (template: Row, parameters: readonly ParameterValue[]): Problem[] => [
  ...draftProblems(template, ['templateId']),
  ...setParameters(template, parameters, ['parameters']),
  ...missingParameters(template, ['parameters']),
];

export const newDeployment = (template: Row): Row => ({
  deploymentDescription: '',
  numberOfDeployments: 1,
  teardown: false,
  individualTeardown: false,
  retry: false,
  updateServerFirmware: false,
  serviceTemplate: template,
});

const isRaised = (row: Row, name: string) => readOrNull(flag(name, ''), row) === true;

function lower(row: Row, name: string): void {
  if (isRaised(row, name)) row[name] = false;
}

const isBeingTornDown = (deployment: Row) =>
  isRaised(deployment, 'teardown') &&
  ['PENDING', 'IN_PROGRESS'].includes(readOrNull(deployments.fields.status, deployment) ?? '');

/**
 * The flags in a PUT choose its action, and ASM may hand back those of an earlier one. Lowering
 * them keeps a rename from running a deployment again, and a retry from tearing it down. Those of a
 * teardown that is still running stay, or the edit would call it off.
 */
export function clearActions(deployment: Row): void {
  if (isBeingTornDown(deployment)) return;
  for (const name of ['retry', 'teardown', 'individualTeardown']) lower(deployment, name);
  for (const part of componentsIn(deployment)) lower(part, 'teardown');
}

export function markForRetry(deployment: Row): void {
  if (isBeingTornDown(deployment))
    throw refusal('CONFLICT', 'A teardown of the deployment is still running.', 'id');
  clearActions(deployment);
  deployment.retry = true;
}

/** Without `componentIds`, all components go. */
export function markForTeardown(
  deployment: Row,
  componentIds: readonly string[] | undefined,
): void {
  const parts = componentsIn(deployment);
  const known = new Set(parts.map(componentIdOf));
  refuseIfAny(
    (componentIds ?? []).flatMap((id, index): Problem[] =>
      known.has(id)
        ? []
        : [
            {
              code: 'NOT_FOUND',
              message: `The deployment has no component ${id}.`,
              path: ['componentIds', String(index)],
            },
          ],
    ),
  );
  clearActions(deployment);
  Object.assign(deployment, { retry: true, teardown: true });
  for (const part of parts) {
    if (componentIds?.includes(componentIdOf(part) ?? '') ?? true) part.teardown = true;
  }
}

/** Renames or drops the keys of a map, in whichever spelling it has. */
function rekey(map: unknown, keyFor: (key: string) => string | undefined): unknown {
  if (!isRow(map)) return map;
  if ('entry' in map) {
    const entry = asRows(map.entry).map((pair) => ({
      ...pair,
      key: keyFor(String(unwrapScalar(pair.key))),
    }));
    return { ...map, entry: entry.filter(({ key }) => key !== undefined) };
  }
  const pairs = Object.entries(map).map(([key, value]) => [
    isAttribute(key) ? key : keyFor(key),
    value,
  ]);
  return Object.fromEntries(pairs.filter(([key]) => key !== undefined));
}

/** Appends copies of a template's components under new ids. Their joins to what the deployment lacks are dropped. */
export function appendComponents(deployment: Row, added: readonly Row[]): void {
  if (!isRow(deployment.serviceTemplate))
    throw refusal('INVALID_VALUE', 'The deployment has no template to add to.', 'id');
  const existing = new Set(componentsIn(deployment).map(componentIdOf));
  const newIds = new Map(added.map((part) => [componentIdOf(part), randomUUID()]));
  const idFor = (id: string) => newIds.get(id) ?? (existing.has(id) ? id : undefined);
  for (const part of added) {
    part.id = newIds.get(componentIdOf(part));
    for (const name of ['relatedComponents', 'associatedComponents']) {
      if (name in part) part[name] = rekey(part[name], idFor);
    }
  }
  markForRetry(deployment);
  deployment.serviceTemplate.components = [
    ...asList(deployment.serviceTemplate.components),
    ...added,
  ];
}
