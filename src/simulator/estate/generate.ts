import { withOverrides } from '../defaults.js';
import type { Row } from '../rows.js';
import type { Account, Estate, EstateSize } from '../types.js';
import {
  generateAddOnModules,
  generateDiscoveryRequests,
  generateOsRepositories,
  generateSettings,
  generateUsers,
} from './administration.js';
import { countReferences, generateCredentials } from './credentials.js';
import { generateDeployments } from './deployments.js';
import { generateFirmwareRepositories } from './firmware.js';
import { generateGroups } from './groups.js';
import type { Hardware } from './hardware.js';
import type { Mint } from './mint.js';
import { generateNetworks } from './networks.js';
import { generateTemplates } from './templates.js';

export function resolveSize(asked: Partial<EstateSize> = {}): EstateSize {
  const devices = asked.devices ?? Math.max(120, (asked.chassis ?? 0) * 10);
  const inProportion = {
    devices,
    chassis: Math.floor(devices / 20),
    deployments: Math.max(Math.min(12, Math.floor(devices / 10)), Math.floor(devices / 25)),
    templates: devices < 1000 ? 6 : 20,
    networks: 10,
  };
  const size = withOverrides(inProportion, asked);
  for (const [name, count] of Object.entries(size)) {
    if (!Number.isInteger(count) || count < 0) {
      throw new RangeError(`The number of ${name} must be a whole number, 0 or more.`);
    }
  }
  if (size.chassis > devices) {
    throw new RangeError('Each chassis is a device, so there cannot be more chassis than devices.');
  }
  return size;
}

export function generateEstate(
  mint: Mint,
  size: EstateSize,
  accounts: Account[],
  generateHardware: (mint: Mint, size: EstateSize, credentials: Row[]) => Hardware,
): Estate {
  const users = generateUsers(mint, accounts);
  const credentials = generateCredentials(mint);
  const networks = generateNetworks(mint, size.networks);
  const hardware = generateHardware(mint, size, credentials);
  countReferences(credentials, hardware.devices);
  const estate: Estate = {
    ...hardware,
    users,
    credentials,
    networks,
    templates: generateTemplates(mint, size.templates, networks, users),
    deployments: [],
    deviceGroups: generateGroups(mint, hardware.devices, users),
    firmwareRepositories: generateFirmwareRepositories(mint),
    osRepositories: generateOsRepositories(mint),
    addOnModules: generateAddOnModules(mint),
    discoveryRequests: generateDiscoveryRequests(mint, hardware.devices),
    settings: generateSettings(),
  };
  estate.deployments = generateDeployments(mint, size.deployments, estate);
  return estate;
}
