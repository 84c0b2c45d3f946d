import type { MaybePromise } from '../../base/maybe-promise.js';
import type { AsmClient } from '../client.js';
import { requireFeature } from '../features.js';
import { pathTo, type QueryParameters } from '../paths.js';
import { componentIdOf } from '../resources/component.js';
import { componentsIn, deployments } from '../resources/deployment.js';
import type { Row } from '../wire/value.js';
import { markForEdit, markForRetry, markForTeardown } from './actions.js';
import { withLock } from './locks.js';
import { refusal } from './problems.js';
import { type Phase, Runs } from './runs.js';
import { merged, RUN, rowsOf, touchedByEdit } from './touches.js';
import { posting, type Target, Writer } from './writer.js';

// Writes to a deployment that exists.

/** An edit that sets work going, which the deployment's status may be slow to show. */
export function startRun(
  client: AsmClient,
  target: Target,
  mark: (deployment: Row, phase: Phase) => MaybePromise<void>,
) {
  const runs = Runs.of(client.appliance);
  return new Writer(client, deployments).edit(target, (row) => mark(row, runs.phaseOf(row)), {
    alsoTouches: RUN,
    onSent: (sent, reply) => runs.begin(sent, reply),
  });
}

export const prepareEdit = (client: AsmClient, deployment: Row) =>
  markForEdit(deployment, Runs.of(client.appliance).phaseOf(deployment));

export const retry = (client: AsmClient, target: Target) => startRun(client, target, markForRetry);

export async function tearDown(
  client: AsmClient,
  { componentIds, ...target }: Target & { componentIds?: string[] | null | undefined },
) {
  if (componentIds === null || componentIds?.length === 0)
    throw refusal(
      'REQUIRED',
      'Name at least one component. To tear down everything, use `teardownDeployment` with only an id.',
      'componentIds',
    );
  await requireFeature(client, 'TEARDOWN');
  return startRun(client, target, (row, phase) => markForTeardown(row, phase, componentIds));
}

export const cancel = (client: AsmClient, target: Target) =>
  new Writer(client, deployments).resend(target, {
    alsoTouches: RUN,
    method: 'POST',
    path: `${pathTo(deployments.path, target.id)}/cancel`,
  });

export async function deleteDeployment(client: AsmClient, id: string, options: QueryParameters) {
  if (options.length > 0) await requireFeature(client, 'DELETE_OPTIONS');
  await new Writer(client, deployments).remove(id, options);
}

export async function migrateServer(
  client: AsmClient,
  { id, componentId }: Target & { componentId: string },
): Promise<null> {
  await requireFeature(client, 'SERVER_MIGRATION');
  await withLock(client, deployments, id, async () => {
    const { value } = await new Writer(client, deployments).read(id, 'id');
    if (!componentsIn(value).some((part) => componentIdOf(part) === componentId))
      throw refusal('NOT_FOUND', `The deployment has no component ${componentId}.`, 'componentId');
    await client.write(
      { method: 'PUT', path: pathTo('/Deployment/migrateServer', id, componentId) },
      `Read the Deployment ${id} to see which device the component has.`,
      merged(touchedByEdit(deployments, id, value), RUN),
      rowsOf(deployments, [id]),
    );
    Runs.of(client.appliance).begin(value, null);
  });
  return null;
}

export const defineService = posting(deployments, '/Deployment/defineService');

export async function compareService(client: AsmClient, { id }: Target) {
  const path = '/Deployment/defineServiceDiff';
  const reply = await withLock(client, deployments, id, () =>
    client.write(
      { method: 'POST', path, query: [['serviceId', id]] },
      `Read the Deployment ${id}.`,
      merged(touchedByEdit(deployments, id, null), RUN),
      rowsOf(deployments, [id]),
    ),
  );
  return new Writer(client, deployments).rowIn(reply);
}
