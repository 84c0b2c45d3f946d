import { alsoTyped, openShape } from '../model/extra.js';
import {
  choiceWithRaw,
  date,
  flag,
  float,
  int,
  location,
  many,
  text,
  texts,
  verbatim,
  versionText,
} from '../model/fields.js';
import { resource } from '../model/resource.js';
import { asList } from '../wire/value.js';
import {
  allSuccessor,
  history,
  pciIds,
  REPOSITORY_STATE,
  refId,
  refIdOrDigest,
  successor,
} from './common.js';

export const firmwareComponents = resource(
  openShape(
    'FirmwareComponent',
    'A firmware or driver package. ASM calls it a SoftwareComponent. Its properties are known only from PowerFlex Manager.',
    {
      refId: refIdOrDigest,
      name: text('name', 'Its name.'),
      packageId: text('packageId', "Dell's id for the package."),
      dellVersion: versionText('dellVersion', "Dell's version."),
      vendorVersion: versionText('vendorVersion', "The vendor's version."),
      componentId: text('componentId', "Dell's id for the component that it updates."),
      componentType: text('componentType', 'Such as `BIOS` or `FRMW`.'),
      category: text('category', 'Its category.'),
      ...pciIds,
      operatingSystem: text('operatingSystem', 'The operating system that it is for.'),
      systemIds: texts('systemIDs', 'The system models that it is for.'),
      path: location('path', 'Where it lies in its repository.'),
      md5: text('hashMd5', 'Its checksum.'),
      repositoryName: text('firmwareRepoName', 'The name of its repository.'),
      ...history,
    },
    ['id'],
  ),
  {
    path: '/FirmwareRepository/softwarecomponent',
    xmlRoot: 'SoftwareComponent',
    maxSingleGets: 0,
    otherProperties: ['id'],
  },
);

export const firmwareComponentList = many(
  firmwareComponents,
  'softwareComponents',
  'Its packages.',
);

/** ASM has no list of bundles, only a GET by id and the lists inside repositories. */
export const firmwareBundles = resource(
  openShape(
    'FirmwareBundle',
    'The packages for one model. ASM calls it a SoftwareBundle. Its properties are known only from PowerFlex Manager.',
    {
      refId: refIdOrDigest,
      name: text('name', 'Its name.'),
      description: text('description', 'What it is for.'),
      version: versionText('version', 'Its version.'),
      bundleType: text('bundleType', 'Its type.'),
      deviceType: text('deviceType', 'The type of device that it is for.'),
      deviceModel: text('deviceModel', 'The model that it is for.'),
      criticality: text('criticality', 'How urgent it is.'),
      custom: flag('userBundle', 'Whether a user added it.'),
      path: location('userBundlePath', 'Where a custom bundle lies.'),
      md5: text('userBundleHashMd5', 'The checksum of a custom bundle.'),
      repositoryRefId: verbatim('fwRepositoryId', 'The `refId` of its repository.'),
      releasedAt: date('bundleDate', 'When it was released.'),
      ...history,
      components: firmwareComponentList,
    },
    ['id'],
  ),
  { path: '/FirmwareRepository/softwarebundle', xmlRoot: 'SoftwareBundle', listed: false },
);

export const firmwareBundleList = many(firmwareBundles, 'softwareBundles', 'Its bundles.');

const otherProperties = ['softwareBundles', 'softwareComponents', 'deployments', 'password'];

export const firmwareRepositories = resource(
  alsoTyped(
    openShape(
      'FirmwareRepository',
      'A catalogue of firmware that devices are compared with.',
      {
        refId: refId('id'),
        name: text('name', 'Its name.'),
        default: flag('defaultCatalog', 'Whether it is the default.'),
        embedded: flag('embedded', 'Whether it came with ASM.'),
        ...choiceWithRaw('state', REPOSITORY_STATE, 'state', 'Whether it can be used.'),
        ...allSuccessor(
          choiceWithRaw(
            'downloadStatus',
            REPOSITORY_STATE,
            'downloadStatus',
            'How far its download has come.',
          ),
        ),
        sourceLocation: location('sourceLocation', 'Where it came from, without credentials.'),
        sourceType: successor(text('sourceType', 'The kind of source.')),
        diskLocation: location('diskLocation', 'Where it lies on the appliance.'),
        fileName: text('filename', 'The name of its catalogue file.'),
        username: successor(text('username', 'The user name for its source.')),
        md5: successor(text('md5Hash', 'The checksum of its catalogue.')),
        sizeGb: successor(float('fileSizeInGigabytes', 'Its size in GB.')),
        bundleCount: successor(int('bundleCount', 'Its bundles, as ASM counts them.')),
        customBundleCount: successor(
          int('userBundleCount', 'The bundles that users added, as ASM counts them.'),
        ),
        componentCount: successor(int('componentCount', 'Its packages, as ASM counts them.')),
        ...allSuccessor(history),
        createdBy: history.createdBy,
      },
      otherProperties,
    ),
    allSuccessor({
      downloadProgress: int('downloadProgress', 'How much has been downloaded, in per cent.'),
      extractProgress: int('extractProgress', 'How much has been unpacked, in per cent.'),
      signature: text('signature', 'Whether its catalogue is signed, such as `Unsigned`.'),
      minimal: flag('minimal', 'Whether it is a minimal catalogue.'),
      custom: flag('custom', 'Whether it is a custom catalogue.'),
      needsAttention: flag('needsAttention', 'Whether the appliance flags it.'),
      jobId: text('jobId', 'The job that copies it, for `Query.job`.'),
    }),
  ),
  {
    path: '/FirmwareRepository',
    xmlRoot: 'FirmwareRepository',
    absentIsBlank: true,
    abridged: {
      parameters: [
        ['related', 'true'],
        ['bundles', 'true'],
      ],
      looksFull: (row) => asList(row.softwareBundles).length > 0,
      fullRowBytes: 1_000_000,
      itemMayBeAbridged: true,
    },
    otherProperties,
    on: {
      powerflex: {
        filterColumns: { createdBy: 'createdBy' },
        sortColumns: { createdAt: 'createdDate' },
        fullParameters: [['components', 'true']],
      },
    },
  },
);
