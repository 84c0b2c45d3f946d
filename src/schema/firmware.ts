import { pciIds } from '../asm/resources/common.js';
import { complianceReports } from '../asm/resources/compliance.js';
import { deployments } from '../asm/resources/deployment.js';
import { comparedFields, deviceFirmware, devices } from '../asm/resources/device.js';
import { discoveryResult } from '../asm/resources/discovery.js';
import {
  firmwareBundleList,
  firmwareBundles,
  firmwareComponentList,
  firmwareComponents,
  firmwareRepositories,
} from '../asm/resources/firmware.js';
import { firmwareRepositoryRefId, templates } from '../asm/resources/template.js';
import { andThen } from '../base/maybe-promise.js';
import {
  allBundles,
  bundlesOfComponent,
  complianceOf,
  complianceOfDeployment,
  repositoriesOfComponent,
  repositoryOfBundle,
} from '../loaders/joins/firmware.js';
import {
  comparedFirmwareOfDevice,
  comparedFirmwareOfResult,
  deviceOfReport,
  firmwareOfDevice,
  identifiedFirmwareOfReport,
  partWithOffers,
} from '../loaders/joins/installed-firmware.js';
import { byReference, referring } from '../loaders/joins/references.js';
import { builder } from './builder.js';
import { entity } from './derive/entity.js';
import { deriveWhereMissing, linkConnection, linkList, linkOne, readFrom } from './derive/links.js';
import { typeOf } from './derive/shapes.js';
import { refIdOf } from './ids.js';

entity(firmwareRepositories, {
  one: 'firmwareRepository',
  many: 'firmwareRepositories',
  fullFields: ['bundles', 'components'],
});
entity(firmwareBundles, { one: 'firmwareBundle', many: 'firmwareBundles', rows: allBundles });
entity(firmwareComponents, { one: 'firmwareComponent', many: 'firmwareComponents' });

for (const [name, list, to] of [
  ['bundles', firmwareBundleList, firmwareBundles],
  ['components', firmwareComponentList, firmwareComponents],
] as const) {
  linkConnection(firmwareRepositories, name, to, list.description, async (row, loaders) =>
    list.read(await loaders.full(firmwareRepositories, row)),
  );
}
linkOne(
  firmwareBundles,
  'repository',
  firmwareRepositories,
  'The repository that holds it.',
  repositoryOfBundle,
);
linkList(
  firmwareComponents,
  'repositories',
  firmwareRepositories,
  'The repositories that hold it.',
  repositoriesOfComponent,
);
linkList(
  firmwareComponents,
  'bundles',
  firmwareBundles,
  'The bundles that hold it.',
  bundlesOfComponent,
);

for (const [name, resource] of [
  ['templates', templates],
  ['deployments', deployments],
] as const) {
  linkOne(
    resource,
    'firmwareRepository',
    firmwareRepositories,
    'The firmware repository that it names.',
    byReference(firmwareRepositories, firmwareRepositoryRefId),
  );
  linkConnection(
    firmwareRepositories,
    name,
    resource,
    `The ${name} that name it.`,
    referring(resource, firmwareRepositories, firmwareRepositoryRefId),
  );
}

const ComplianceReport = typeOf(complianceReports);

builder.objectField(typeOf(devices), 'complianceReport', (t) =>
  t.field({
    type: ComplianceReport,
    description:
      'Has ASM compare its firmware now, where `compliance` is the stored result. On PowerFlex Manager that takes one call for each device.',
    args: {
      repositoryId: t.arg.id({
        description:
          'Compare with this repository, not the default. That takes two calls for each device. Not on PowerFlex Manager 4 or later.',
      }),
    },
    resolve: (device, { repositoryId }, { loaders }) =>
      complianceOf(
        device,
        typeof repositoryId === 'string' ? refIdOf(firmwareRepositories, repositoryId) : undefined,
        loaders,
      ),
  }),
);

linkList(
  deployments,
  'complianceReports',
  complianceReports,
  'One for each of its devices, in one call for each deployment. Only on PowerFlex Manager 4 and later.',
  complianceOfDeployment,
);
linkOne(complianceReports, 'device', devices, 'The device.', deviceOfReport);
deriveWhereMissing(complianceReports, 'complianceCheckedAt', (report, loaders) =>
  andThen(deviceOfReport(report, loaders), (device) => device?.complianceCheckDate),
);

const compared = Object.keys(comparedFields);

readFrom(devices, 'firmware', firmwareOfDevice, {
  fields: compared,
  follow: comparedFirmwareOfDevice,
});
readFrom(discoveryResult, 'firmware', (result) => result, {
  fields: compared,
  follow: comparedFirmwareOfResult,
});
readFrom(complianceReports, 'firmware', (report) => report, {
  fields: ['componentId', ...Object.keys(pciIds)],
  follow: identifiedFirmwareOfReport,
});
readFrom(deviceFirmware, 'defaultRepositoryComponents', partWithOffers);
readFrom(deviceFirmware, 'embeddedRepositoryComponents', partWithOffers);
