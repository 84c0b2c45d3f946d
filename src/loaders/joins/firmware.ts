import { idOf } from '../../asm/model/resource.js';
import { pathTo } from '../../asm/paths.js';
import {
  complianceReports,
  fromReport,
  isNoReport,
  REPORT_PATH,
} from '../../asm/resources/compliance.js';
import { deployments } from '../../asm/resources/deployment.js';
import { devices } from '../../asm/resources/device.js';
import {
  firmwareBundleList,
  firmwareBundles,
  firmwareComponentList,
  firmwareComponents,
  firmwareRepositories,
} from '../../asm/resources/firmware.js';
import { answerRow, listRows } from '../../asm/wire/lists.js';
import type { Row } from '../../asm/wire/value.js';
import { hasStatus, toError } from '../../base/errors.js';
import { type Index, RowList } from '../../store/row-list.js';
import type { Join } from '../link.js';
import type { Batch, Loaders } from '../loaders.js';

const REPOSITORY_WORK = 100;

export async function allBundles(loaders: Loaders): Promise<RowList> {
  const bundles = new Map<string, Row>();
  const repositories = await loaders.allFull(firmwareRepositories);
  await repositories.each(loaders.pace, REPOSITORY_WORK, (row) => {
    for (const bundle of firmwareBundleList.read(row))
      bundles.set(idOf(firmwareBundles, bundle), bundle);
  });
  return RowList.of(firmwareBundles, [...bundles.values()], loaders.pace);
}

const repositoriesByBundle: Index = {
  resource: firmwareRepositories,
  keysOf: (row) => firmwareBundleList.read(row).map((bundle) => idOf(firmwareBundles, bundle)),
};

export const repositoryOfBundle: Join<Row | null> = async (bundle, loaders) => {
  const named = await loaders.find(
    firmwareRepositories,
    firmwareBundles.fields.repositoryRefId.read(bundle),
  );
  if (named) return named;
  return (await loaders.lookUpFull(repositoriesByBundle, idOf(firmwareBundles, bundle)))[0] ?? null;
};

const componentIdsIn = (row: Row) =>
  firmwareComponentList.read(row).map((part) => idOf(firmwareComponents, part));

const bundlesByComponent: Index = { resource: firmwareBundles, keysOf: componentIdsIn };
const repositoriesByComponent: Index = {
  resource: firmwareRepositories,
  keysOf: (row) => [row, ...firmwareBundleList.read(row)].flatMap(componentIdsIn),
};

export const bundlesOfComponent: Join<Row[]> = (row, loaders) =>
  loaders.lists.lookUp(bundlesByComponent, idOf(firmwareComponents, row), () =>
    allBundles(loaders),
  );

export const repositoriesOfComponent: Join<Row[]> = (row, loaders) =>
  loaders.lookUpFull(repositoriesByComponent, idOf(firmwareComponents, row));

const reportsOneByOne: Batch<Row | null> = async (ids, loaders) => {
  const { lists } = loaders;
  const kept = await lists.pin(complianceReports);
  const readLive = (id: string) => {
    lists.notePart(complianceReports, false);
    return loaders.collection(complianceReports).item(id).catch(toError);
  };
  return Promise.all(ids.map((id) => kept?.get(id) ?? readLive(id)));
};

/** Compares with the default repository unless another is named. */
export async function complianceOf(
  device: Row,
  repositoryId: string | undefined,
  loaders: Loaders,
): Promise<Row | null> {
  const { client } = loaders;
  const id = idOf(devices, device);
  const { product } = client.appliance.capabilities;
  if (repositoryId !== undefined) product.require('COMPLIANCE_WITH_REPOSITORY');
  else if (product.has('COMPLIANCE_REPORTS')) {
    const report = await loaders.batch(reportsOneByOne, id);
    return report && !isNoReport(report) ? report : null;
  } else {
    try {
      const report = await loaders.find(complianceReports, id);
      if (report) return report;
    } catch (error) {
      // The list with compliance is inferred; the POST below is in the guide.
      if (!hasStatus(error, 404, 405)) throw error;
    }
  }
  const path = pathTo(
    '/FirmwareRepository/compliance',
    ...(repositoryId === undefined ? [] : [repositoryId]),
  );
  const body = await client.readExactly({ method: 'GET', path: pathTo(devices.path, id) });
  return answerRow(await client.readExactly({ method: 'POST', path, body }));
}

export const complianceOfDeployment: Join<Row[]> = async (row, loaders) => {
  const path = pathTo(deployments.path, idOf(deployments, row)) + REPORT_PATH;
  return listRows((await loaders.get(path)).document).map(fromReport);
};
