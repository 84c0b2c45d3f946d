import { wireDate } from '../dates.js';
import { cycle, type Row, rowsOf, times } from '../rows.js';
import { isServerPart, makeComponents, type Part } from './components.js';
import type { Mint } from './mint.js';
import { nameInRound } from './networks.js';
import { advancedSettings } from './parameters.js';

export interface Blueprint {
  name: string;
  category: string;
  parts: readonly Part[];
  sharedWith?: 'everyone' | 'standardUsers';
  draft?: boolean;
  locked?: boolean;
}

const BLUEPRINTS: readonly [Blueprint, ...Blueprint[]] = [
  { name: 'ESXi host', category: 'Virtualisation', parts: ['esxi'], sharedWith: 'everyone' },
  {
    name: 'vSphere cluster',
    category: 'Virtualisation',
    parts: ['esxi', 'esxi', 'volume', 'volume', 'cluster'],
  },
  {
    name: 'Linux web tier',
    category: 'Web',
    parts: ['linux', 'application'],
    sharedWith: 'everyone',
  },
  {
    name: 'Windows file server',
    category: 'Storage',
    parts: ['windows', 'volume'],
    sharedWith: 'standardUsers',
  },
  {
    name: 'Virtual web farm',
    category: 'Web',
    parts: ['esxi', 'cluster', 'vm', 'vm', 'application'],
  },
  { name: 'Database host', category: 'Databases', parts: ['linux', 'volume'], draft: true },
];

const cluster = (nodes: number): Part[] => ['gateway', ...times(nodes, (): Part => 'node')];

const POWERFLEX_BLUEPRINTS: typeof BLUEPRINTS = [
  { name: 'Compute node', category: 'Compute only', parts: ['node'], sharedWith: 'everyone' },
  { name: 'Hyperconverged', category: 'Hyperconverged', parts: cluster(4) },
  {
    name: 'Storage only',
    category: 'Sample Templates',
    parts: cluster(4),
    sharedWith: 'everyone',
    locked: true,
  },
  {
    name: 'Software only',
    category: 'Software only',
    parts: cluster(3),
    sharedWith: 'standardUsers',
  },
  { name: 'Replicated storage', category: 'Storage only', parts: cluster(5) },
  { name: 'Compressed storage', category: 'Storage only', parts: cluster(3), draft: true },
];

const REAL_TEMPLATE_SETTINGS = 232;

export const blueprintAt = ({ product }: Mint, index: number): Blueprint =>
  cycle(product === 'asm' ? BLUEPRINTS : POWERFLEX_BLUEPRINTS, index);

/** The networks of the template at an index: the first two, and one that varies. */
export const networksAt = (networks: Row[], index: number): Row[] =>
  networks.filter((_, position) => position < 2 || position === 2 + (index % 5));

export const standardUsers = (users: Row[]): Row[] =>
  structuredClone(users.filter(({ role, enabled }) => role === 'standard' && enabled));

export function padToRealSize(mint: Mint, components: Row[], settings: number): Row[] {
  if (mint.rowSize === 'lean') return components;
  const each = Math.ceil(settings / components.length);
  return components.map((component) => ({
    ...component,
    resources: [...rowsOf(component.resources), advancedSettings(each)],
  }));
}

export function makeTemplate(mint: Mint, blueprint: Blueprint, networks: Row[], users: Row[]): Row {
  const { name, parts, sharedWith } = blueprint;
  const created = mint.time();
  return {
    id: mint.id(),
    templateName: name,
    templateDescription: `${name}, built to the site standard`,
    templateVersion: '8.3.0',
    category: blueprint.category,
    draft: blueprint.draft ?? false,
    templateLocked: blueprint.locked ?? false,
    templateValid: { valid: true, messages: [] },
    wizardPageNumber: null,
    createdDate: new Date(created).toISOString(),
    createdBy: 'admin',
    updatedDate: wireDate(created + 86_400_000),
    updatedBy: 'admin',
    lastDeployedDate: null,
    enableServer: parts.some(isServerPart),
    enableStorage: parts.includes('volume'),
    enableCluster: parts.includes('cluster'),
    enableVMs: parts.includes('vm'),
    enableApps: parts.includes('application'),
    allUsersAllowed: sharedWith === 'everyone',
    assignedUsers: sharedWith === 'standardUsers' ? standardUsers(users) : null,
    manageFirmware: false,
    firmwareRepository: null,
    attachments: null,
    components: padToRealSize(mint, makeComponents(mint, parts, networks), REAL_TEMPLATE_SETTINGS),
  };
}

export const generateTemplates = (mint: Mint, count: number, networks: Row[], users: Row[]) =>
  times(count, (index) => {
    const blueprint = blueprintAt(mint, index);
    const name = nameInRound(blueprint.name, index, BLUEPRINTS.length);
    return makeTemplate(mint, { ...blueprint, name }, networksAt(networks, index), users);
  });
