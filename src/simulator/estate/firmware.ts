import { wireDate } from '../dates.js';
import { type Row, rowsOf, textOf } from '../rows.js';
import { secret, urlWithPassword } from '../secret.js';
import type { Mint } from './mint.js';

export type FirmwareFamily = 'server' | 'chassis' | 'switch';

const PACKAGES = [
  { family: 'server', name: 'BIOS', componentID: '9001', old: '2.9', current: '2.10' },
  { family: 'server', name: 'iDRAC', componentID: '9002', old: '2.21.21', current: '2.30.30' },
  { family: 'chassis', name: 'CMC', componentID: '9003', old: '5.01', current: '5.12' },
  { family: 'switch', name: 'Switch OS', componentID: '9004', old: '9.8.0', current: '9.10.0' },
] as const;

const componentType = (name: string): string => (name === 'BIOS' ? 'BIOS' : 'FRMW');

export function installedFirmware(mint: Mint, family: FirmwareFamily, upToDate: boolean): Row[] {
  return PACKAGES.filter((item) => item.family === family).map((item) => ({
    id: mint.id(),
    name: item.name,
    version: upToDate ? item.current : item.old,
    componentID: item.componentID,
    componentType: componentType(item.name),
  }));
}

/** The properties that a repository has once it has been copied. */
export function catalogContents(mint: Mint, repository: Row, release: 'old' | 'current'): Row {
  const softwareBundles = (['server', 'chassis', 'switch'] as const).map((family) => ({
    id: mint.id(),
    name: `Firmware for each ${family}`,
    version: release === 'old' ? '15.11' : '16.08',
    bundleDate: wireDate(mint.time()),
    deviceType: family,
    criticality: 'Recommended',
    userBundle: false,
    fwRepositoryId: repository.id,
    softwareComponents: PACKAGES.filter((item) => item.family === family).map((item) => ({
      id: mint.id(),
      name: item.name,
      packageId: `PK${item.componentID}`,
      componentId: item.componentID,
      componentType: componentType(item.name),
      vendorVersion: item[release],
      dellVersion: 'A00',
      path: `packages/${item.componentID}-${item[release]}.bin`,
      systemIDs: ['0600'],
      firmwareRepoName: repository.name,
    })),
  }));
  const components = softwareBundles.flatMap((bundle) => bundle.softwareComponents);
  return {
    state: 'available',
    downloadStatus: 'available',
    softwareBundles,
    softwareComponents: structuredClone(components),
    bundleCount: softwareBundles.length,
    componentCount: components.length,
    userBundleCount: 0,
  };
}

export function generateFirmwareRepositories(mint: Mint): Row[] {
  const repository = (name: string, folder: string): Row => ({
    id: mint.id(),
    name,
    sourceLocation: urlWithPassword('ftp', `files.example.com/${folder}/catalog.xml`),
    diskLocation: `/var/firmware/${folder}`,
    filename: 'catalog.xml',
    username: 'firmware',
    password: secret('firmware'),
    defaultCatalog: false,
    embedded: false,
    createdDate: wireDate(mint.time()).replace('+0000', '+00:00'),
    createdBy: 'admin',
    deployments: [],
  });
  const minimum = repository('Minimum firmware', 'minimum');
  const baseline = repository('Autumn baseline', 'autumn');
  return [
    { ...minimum, ...catalogContents(mint, minimum, 'old'), embedded: true },
    { ...baseline, ...catalogContents(mint, baseline, 'current'), defaultCatalog: true },
    {
      ...repository('Trial catalogue', 'trial'),
      state: 'errors',
      downloadStatus: 'error',
      softwareBundles: [],
      softwareComponents: [],
      bundleCount: 0,
      componentCount: 0,
    },
  ];
}

/** What a repository offers for one installed component. */
export const offeredFor = (installed: Row, repository: Row | undefined): Row[] =>
  rowsOf(repository?.softwareComponents).filter(
    (offered) => offered.componentId === installed.componentID,
  );

const versionOrder = new Intl.Collator('en', { numeric: true });

/** The device, with each installed component compared with what `repository` offers. */
export function withCompliance(device: Row, repository?: Row, embedded?: Row): Row {
  const inventory = rowsOf(device.firmwareDeviceInventories).map((installed) => {
    const offered = offeredFor(installed, repository);
    const isBehind = offered.some(
      ({ vendorVersion }) =>
        versionOrder.compare(textOf(installed.version), textOf(vendorVersion)) < 0,
    );
    const firmwareComplianceComponents = {
      embeddedRepoComponents: offeredFor(installed, embedded),
      defaultRepoComponents: offered,
      compliantState: isBehind ? 'NONCOMPLIANT' : 'COMPLIANT',
    };
    return { ...installed, firmwareComplianceComponents };
  });
  if (inventory.length === 0) return device;
  const states = inventory.map((item) => item.firmwareComplianceComponents.compliantState);
  return {
    ...device,
    compliance: states.includes('NONCOMPLIANT') ? 'NONCOMPLIANT' : 'COMPLIANT',
    firmwareDeviceInventories: inventory,
  };
}
