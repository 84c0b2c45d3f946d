import { componentIdOf } from '../resources/component.js';
import { componentsIn } from '../resources/deployment.js';
import type { Row } from '../wire/value.js';
import { type Problem, refusal, refuseIfAny } from './problems.js';
import { asksForTeardown, isRaised, type Phase } from './runs.js';

// The flags in a PUT of a deployment choose its action, and ASM may hand back those of an earlier one.

const FLAGS = ['retry', 'scaleUp', 'teardown', 'individualTeardown'];

const conflict = (message: string) => refusal('CONFLICT', message, 'id');

const isBeingTornDown = (deployment: Row, phase: Phase) =>
  phase === 'running'
    ? isRaised(deployment, 'teardown')
    : phase === 'starting' && asksForTeardown(deployment);

function lowerFlags(deployment: Row): void {
  for (const name of FLAGS) if (isRaised(deployment, name)) deployment[name] = false;
  for (const part of componentsIn(deployment))
    if (isRaised(part, 'teardown')) part.teardown = false;
}

function refuseIfTeardownIsUnsure(deployment: Row, phase: Phase): void {
  if (phase !== 'unsure' || !asksForTeardown(deployment)) return;
  throw conflict(
    'The deployment was marked for teardown in the last 15 minutes, and its status does not show whether that has ended. Try again later.',
  );
}

/** For an edit that must neither start a run nor call one off. */
export function markForEdit(deployment: Row, phase: Phase): void {
  if (isBeingTornDown(deployment, phase)) return;
  refuseIfTeardownIsUnsure(deployment, phase);
  if ((phase === 'starting' || phase === 'unsure') && isRaised(deployment, 'retry'))
    throw conflict(
      'A run of the deployment may be about to begin. Try again once its status shows that, or in two minutes.',
    );
  lowerFlags(deployment);
}

export function markForRetry(deployment: Row, phase: Phase): void {
  if (isBeingTornDown(deployment, phase))
    throw conflict('A teardown of the deployment is still running.');
  refuseIfTeardownIsUnsure(deployment, phase);
  if (phase !== 'starting') lowerFlags(deployment);
  deployment.retry = true;
}

/** Without `componentIds`, all components go. */
export function markForTeardown(
  deployment: Row,
  phase: Phase,
  componentIds: readonly string[] | undefined,
): void {
  const parts = componentsIn(deployment);
  const known = new Set(parts.map(componentIdOf));
  refuseIfAny(
    (componentIds ?? []).flatMap((id, index): Problem[] => {
      const message = `The deployment has no component ${id}.`;
      return known.has(id)
        ? []
        : [{ code: 'NOT_FOUND', message, path: ['componentIds', String(index)] }];
    }),
  );
  const isNamed = (part: Row) => componentIds?.includes(componentIdOf(part) ?? '') ?? true;
  if (!isBeingTornDown(deployment, phase)) {
    if (parts.some((part) => isRaised(part, 'teardown') && !isNamed(part)))
      refuseIfTeardownIsUnsure(deployment, phase);
    lowerFlags(deployment);
  }
  Object.assign(deployment, { retry: true, teardown: true });
  for (const part of parts.filter(isNamed)) part.teardown = true;
}
