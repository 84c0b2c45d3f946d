import {
  defaultTemplatePath,
  deploymentLogPath,
  discoveryResultsPath,
  puppetPath,
  sensorLogPath,
} from '../asm/lookups.js';
import { readOrNull } from '../asm/model/fields.js';
import type { Resource } from '../asm/model/resource.js';
import { fitsInPath, pathTo, type QueryParameters } from '../asm/paths.js';
import { chassis } from '../asm/resources/chassis.js';
import { REPORT_PATH } from '../asm/resources/compliance.js';
import { component, componentIdOf } from '../asm/resources/component.js';
import { deployments, templateCopy } from '../asm/resources/deployment.js';
import { devices } from '../asm/resources/device.js';
import { discoveries } from '../asm/resources/discovery.js';
import { firmwareBundles, firmwareRepositories } from '../asm/resources/firmware.js';
import { templates } from '../asm/resources/template.js';
import { asRows, type Row, unwrapScalar } from '../asm/wire/value.js';

/** A read of what is in no list. */
export interface Detail {
  path: string;
  query?: QueryParameters;
}

const fitting = (...values: unknown[]) =>
  values.map(unwrapScalar).filter((id): id is string => typeof id === 'string' && fitsInPath(id));

const jobOf = (row: Row) => fitting(row.jobId).map((job) => `${pathTo('/JobHistory', job)}/status`);

const wiringOf = (id: string, deployment: Row) =>
  asRows(templateCopy(deployment).components)
    .filter((part) => readOrNull(component.fields.type, part) === 'SERVER')
    .flatMap((part) => fitting(componentIdOf(part), readOrNull(component.fields.deviceRefId, part)))
    .map((server) => pathTo('/Deployment/serverNetworking', id, server));

const PATHS = new Map<Resource, (id: string, row: Row) => string[]>([
  [
    devices,
    (id, row) => [
      defaultTemplatePath(id),
      pathTo(devices.path, id) + REPORT_PATH,
      ...fitting(row.puppetCertName).map(puppetPath),
    ],
  ],
  [chassis, (id) => [sensorLogPath(id)]],
  [
    deployments,
    (id, row) => [
      deploymentLogPath(id),
      pathTo(deployments.path, id) + REPORT_PATH,
      ...wiringOf(id, row),
      ...jobOf(row),
    ],
  ],
  [discoveries, (id) => [discoveryResultsPath(id)]],
  [
    firmwareRepositories,
    (_, row) => [
      ...fitting(...asRows(row.softwareBundles).map(({ id }) => id)).map((bundle) =>
        pathTo(firmwareBundles.path, bundle),
      ),
      ...jobOf(row),
    ],
  ],
]);

/** All that the gateway may GET about one row. `deploymentQuery` reads a template for deployment. */
export function detailsOf(
  resource: Resource,
  row: Row,
  deploymentQuery: QueryParameters,
): Detail[] {
  const [id] = fitting(readOrNull(resource.fields.refId, row));
  if (id === undefined) return [];
  if (resource === templates && deploymentQuery.length > 0)
    return [{ path: pathTo(templates.path, id), query: deploymentQuery }];
  return (PATHS.get(resource)?.(id, row) ?? []).map((path) => ({ path }));
}
