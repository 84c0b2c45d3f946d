import { forEachRow } from '../../src/asm/wire/value.js';
import { gatewayTo, simulate } from '../support/gateway.js';
import { bearer } from '../support/http.js';
import { ROOMY, rootLists } from '../support/selections.js';

export const TYPES = rootLists.map(({ type }) => type);
export const constantCase = (name) => name.replace(/(?<!^)[A-Z]/g, '_$&').toUpperCase();
export const markOf = (type) => `~${type}~`;
export const secretOf = (type) => `a-secret-of-the-role-that-hides-${type}`;

function mark(type, rows, ...properties) {
  for (const row of rows.flat(Infinity).filter(Boolean))
    for (const name of properties) {
      const value = String(row[name] ?? '');
      if (!value.includes(markOf(type))) row[name] = value + markOf(type);
    }
}

/** Marks a name wherever the estate repeats it, whole or in embedded JSON. */
function markEverywhere(estate, type, rows, property) {
  const names = rows.map((row) => row[property]).filter(Boolean);
  forEachRow(estate, (row) => {
    for (const [key, value] of Object.entries(row)) {
      if (typeof value !== 'string') continue;
      if (names.includes(value) && /name$|label$/i.test(key)) mark(type, [row], key);
      else if (value.startsWith('{'))
        for (const name of names)
          row[key] = row[key].replaceAll(`"${name}"`, `"${name}${markOf(type)}"`);
    }
  });
}

/**
 * Puts a type's mark on its rows and on their copies. It goes by ASM's payloads, and knows nothing
 * of what the gateway takes for a copy.
 */
function plant(estate) {
  const { devices, servers, chassis, deployments, templates, firmwareRepositories } = estate;
  const copies = deployments.map((row) => row.serviceTemplate);
  const members = deployments.flatMap((row) => row.deploymentDevice);
  const components = [...templates, ...copies].flatMap((row) => row.components);
  const parameters = components.flatMap((row) => row.resources).flatMap((row) => row.parameters);
  const bundles = firmwareRepositories.flatMap((row) => row.softwareBundles ?? []);
  const credentials = estate.credentials.map(({ credential }) => credential);
  const found = estate.discoveryRequests.map((row) => row.devices ?? []);
  const each = (rows, property) => rows.map((row) => row[property] ?? []);

  markEverywhere(estate, 'Network', estate.networks, 'name');
  markEverywhere(estate, 'DeviceGroup', estate.deviceGroups, 'groupName');
  markEverywhere(estate, 'Credential', credentials, 'label');
  markEverywhere(estate, 'FirmwareRepository', firmwareRepositories, 'name');
  mark('FirmwareRepository', devices, 'firmwareName');
  mark('DeviceGroup', members, 'deviceGroupName');
  mark('OsRepository', estate.osRepositories, 'name');
  mark('OsRepository', deployments, 'customImage');
  mark('Template', [templates, copies], 'templateName');
  mark('Template', components, 'name', 'helpText');
  mark('Deployment', deployments, 'deploymentName');
  mark('Device', devices, 'displayName', 'model', 'healthMessage');
  mark('Device', [members, found, each(chassis, 'ioms')], 'model');
  mark('Device', members, 'serviceTag', 'ipAddress', 'currentIpAddress', 'healthMessage');
  mark('Device', components, 'serialNumber', 'ip', 'managementIpAddress', 'osPuppetCertName');
  mark('Server', servers, 'assetTag', 'hostName');
  mark('Server', [each(servers, 'processorList'), each(chassis, 'servers')], 'model');
  mark('Server', each(servers, 'firmwareList'), 'version');
  mark('Chassis', chassis, 'assetTag');
  mark('User', estate.users, 'email', 'lastName');
  forEachRow(estate, (row) => 'userSeqId' in row && mark('User', [row], 'email', 'lastName'));
  mark('FirmwareBundle', bundles, 'name');
  const packages = each([...firmwareRepositories, ...bundles], 'softwareComponents');
  mark('FirmwareComponent', packages, 'name', 'vendorVersion');
  mark('AddOnModule', estate.addOnModules, 'name');
  mark('Discovery', estate.discoveryRequests, 'note');

  const offered = ['Credential', 'Network', 'DeviceGroup', 'OsRepository', 'Device'];
  const [choice] = parameters.filter(({ options }) => options?.length);
  choice.options = offered.map((type, id) => ({ name: markOf(type), value: `${id}` }));
  parameters.find(({ type }) => type === 'NETWORKCONFIGURATION').value = JSON.stringify({
    interfaces: [{ mac_address: markOf('Server'), networkObjects: [{ name: markOf('Network') }] }],
  });
  // A property that the gateway does not know may hold anything.
  estate.osRepositories[0].usedBy = TYPES.map(markOf).join();
}

/** A marked estate behind a gateway. `hiding(type)` is a client whose role hides it and may write. */
export async function startPlanted(product = 'asm', settings = {}) {
  const asm = await simulate({ product, size: { devices: 24, deployments: 2, templates: 3 } });
  plant(asm.estate);
  const config = {
    roles: Object.fromEntries(
      TYPES.map((type) => [`no-${type}`, { mutations: 'all', hide: [constantCase(type)] }]),
    ),
    tokens: TYPES.map((type) => ({ name: type, role: `no-${type}`, secret: secretOf(type) })),
  };
  const all = await gatewayTo(asm, { ...ROOMY, maxFilterDepth: 40, config, ...settings });
  return { asm, all, hiding: (type) => all.as(bearer(secretOf(type))) };
}
