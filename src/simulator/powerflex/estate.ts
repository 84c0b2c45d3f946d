import { generateEstate, resolveSize } from '../estate/generate.js';
import { deviceIdsOf } from '../estate/members.js';
import type { Mint } from '../estate/mint.js';
import { isUnderWay } from '../jobs/deployment.js';
import { omit, type Row, rowOf, rowsOf, stringsIn } from '../rows.js';
import type { Account, Estate, EstateSize } from '../types.js';
import { generatePowerFlexHardware } from './hardware.js';

export const VERSION = '4.6.0.0';

const ASM_ONLY = [
  'enableServer',
  'enableStorage',
  'enableCluster',
  'enableVMs',
  'enableApps',
  'wizardPageNumber',
];
const STEPS = [
  'Choosing nodes',
  'Preparing nodes',
  'Configuring the cluster',
  'Checking the cluster',
];

function asPowerFlexTemplate(template: Row, networks: Row[]): Row {
  const components = rowsOf(template.components).map((part) => omit(part, 'associatedComponents'));
  const count = (type: string) => components.filter((part) => part.type === type).length;
  const named = new Set(stringsIn(components));
  return {
    ...omit(template, ...ASM_ONLY),
    components,
    templateVersion: VERSION,
    templateType: 'VxRack FLEX',
    inConfiguration: false,
    manageFirmware: true,
    useDefaultCatalog: true,
    serverCount: count('SERVER'),
    clusterCount: count('SCALEIO'),
    storageCount: 0,
    switchCount: 0,
    vmCount: 0,
    serviceCount: 0,
    sdnasCount: 0,
    networks: networks
      .filter(({ id }) => named.has(String(id)))
      .map((network) => structuredClone(omit(network, 'link', 'createdDate', 'createdBy'))),
  };
}

/** A deployment's copy of its template has the deployment's id. */
export function adoptTemplate(deployment: Row): void {
  const copy = rowOf(deployment.serviceTemplate);
  const templateName = `${copy.templateName} (${deployment.id})`;
  Object.assign(copy, { originalTemplateId: copy.id, id: deployment.id, templateName });
  Object.assign(deployment, {
    operationType: 'CREATE',
    scaleUp: false,
    lifecycleMode: false,
    lifecycleModeReasons: [],
  });
}

function showProgress(deployment: Row): void {
  if (!isUnderWay(deployment)) {
    Object.assign(deployment, {
      operationType: 'NONE',
      currentStepCount: null,
      totalNumOfSteps: null,
      currentStepMessage: null,
    });
    return;
  }
  const members = rowsOf(deployment.deploymentDevice).map(({ status }) => status);
  const step = [
    deployment.status === 'pending',
    members.includes('pending'),
    members.includes('in_progress'),
    true,
  ].indexOf(true);
  Object.assign(deployment, {
    currentStepCount: String(step + 1),
    totalNumOfSteps: String(STEPS.length),
    currentStepMessage: STEPS[step],
  });
}

/** Keeps step counts, and what devices say of their deployments, true. Rows without those properties are left alone. */
export function deriveUse({ deployments, devices }: Estate): void {
  const users = new Map<unknown, Row[]>();
  for (const deployment of deployments) {
    if ('operationType' in deployment) showProgress(deployment);
    for (const id of new Set(deviceIdsOf(deployment)))
      users.set(id, [...(users.get(id) ?? []), deployment]);
  }
  for (const device of devices.filter((row) => 'serviceReferences' in row)) {
    const using = users.get(device.refId) ?? [];
    device.serviceReferences = using.map(({ id, deploymentName }) => ({
      id,
      name: deploymentName,
    }));
    device.inUse = using.length > 0;
    device.state = using.some(isUnderWay) ? 'DEPLOYING' : device.inUse ? 'DEPLOYED' : 'READY';
  }
}

export function generatePowerFlexEstate(
  mint: Mint,
  size: Partial<EstateSize> | undefined,
  accounts: Account[],
): Estate {
  const estate = generateEstate(
    mint,
    resolveSize({ ...size, chassis: 0 }),
    accounts,
    generatePowerFlexHardware,
  );
  estate.templates = estate.templates.map((template) =>
    asPowerFlexTemplate(template, estate.networks),
  );
  for (const deployment of estate.deployments) {
    deployment.serviceTemplate = asPowerFlexTemplate(
      rowOf(deployment.serviceTemplate),
      estate.networks,
    );
    adoptTemplate(deployment);
  }
  for (const repository of estate.firmwareRepositories) {
    const isCopied = repository.state === 'available';
    Object.assign(repository, {
      downloadProgress: 100,
      extractProgress: isCopied ? 100 : 0,
      signature: isCopied ? 'Signed' : 'Unknown',
    });
  }
  estate.addOnModules = [];
  estate.discoveryRequests = [];
  estate.settings.dhcp = {
    enabled: true,
    subnet: '192.168.7.0',
    netmask: '255.255.255.0',
    startingIpAddress: '192.168.7.20',
    endingIpAddress: '192.168.7.119',
    defaultLeaseTime: 3600,
    maxLeaseTime: 7200,
  };
  deriveUse(estate);
  return estate;
}
