import { logDate, wireDate } from '../dates.js';
import { cycle, isRow, omit, pick, type Row, rowsOf, textOf, times } from '../rows.js';
import type { Estate } from '../types.js';
import { addressPool } from './addressing.js';
import { isServerPart, makeComponents, type Part } from './components.js';
import { isGateway, isStorage, isVmManager } from './device.js';
import {
  assignDevice,
  freeServers,
  logEntry,
  makeMember,
  mirrorFirmwareUse,
  parametersOf,
  statusProperties,
} from './members.js';
import type { Mint } from './mint.js';
import {
  blueprintAt,
  makeTemplate,
  networksAt,
  padToRealSize,
  standardUsers,
} from './templates.js';

const STATUSES = [
  'complete',
  'complete',
  'error',
  'complete',
  'in_progress',
  'complete',
  'complete',
  'pending',
  'complete',
  'cancelled',
  'error',
  'complete',
] as const;

const TEAMS = [
  'Billing',
  'Research',
  'Storefront',
  'Payroll',
  'Analytics',
  'Support',
  'Build',
] as const;
const LARGE_ESTATE = 1000;
const DEVICES_PER_LARGE_DEPLOYMENT = 10;
const REAL_DEPLOYMENT_SETTINGS = 30;

/** Hands out servers once each, and arrays and vCenters in turn. */
function devicePool(mint: Mint, estate: Estate) {
  const inTurn = (devices: Row[]) => {
    let next = 0;
    return () => cycle(devices, next++);
  };
  return {
    servers: mint.shuffled(freeServers(estate)),
    nextArray: inTurn(estate.devices.filter(isStorage)),
    nextGateway: inTurn(estate.devices.filter(isGateway)),
    nextVmManager: inTurn(estate.devices.filter(isVmManager)),
  };
}

/** Adds servers until the parts need exactly ten devices. Volumes share one array. */
function widen(parts: readonly Part[]): Part[] {
  const servers = parts.filter(isServerPart);
  const others =
    Number(parts.includes('volume')) +
    Number(parts.includes('cluster') || parts.includes('gateway'));
  const missing = DEVICES_PER_LARGE_DEPLOYMENT - servers.length - others;
  return [...parts, ...times(missing, () => servers[0] ?? 'esxi')];
}

export function generateDeployments(mint: Mint, count: number, estate: Estate): Row[] {
  const pool = devicePool(mint, estate);
  const isLarge =
    estate.devices.length >= LARGE_ESTATE &&
    pool.servers.length >= count * DEVICES_PER_LARGE_DEPLOYMENT;
  const giveAddresses = addressPool(estate.networks);
  const published = [...estate.templates.entries()].filter(([, template]) => !template.draft);

  return times(count, (index) => {
    const [position, stored] = cycle(published, index) ?? [0, undefined];
    const blueprint = blueprintAt(mint, position);
    const networks = networksAt(estate.networks, position);
    const sourceIsGone = !stored || index % 50 === 5;
    const source = sourceIsGone
      ? makeTemplate(mint, { ...blueprint, name: 'Retired build' }, networks, estate.users)
      : stored;

    const parts = isLarge ? widen(blueprint.parts) : blueprint.parts;
    const components = isLarge
      ? padToRealSize(mint, makeComponents(mint, parts, networks), REAL_DEPLOYMENT_SETTINGS)
      : structuredClone(rowsOf(source.components));
    const array = parts.includes('volume') ? pool.nextArray() : undefined;
    const placed = components.map((component, place) => {
      fillIn(component, `svc${index + 1}-${place + 1}`);
      let device: Row | undefined;
      if (component.type === 'SERVER') device = pool.servers.pop();
      if (component.type === 'STORAGE') device = array;
      if (component.type === 'CLUSTER') device = pool.nextVmManager();
      if (component.type === 'SCALEIO') device = pool.nextGateway();
      if (device) assignDevice(component, device);
      if (device) giveAddresses(component);
      return { component, device };
    });

    const serviceTemplate = { ...structuredClone(omit(source, 'components')), components };
    return makeDeployment(mint, index, estate, serviceTemplate, placed);
  });
}

function fillIn(component: Row, value: string): void {
  for (const parameter of parametersOf(component)) {
    const isWanted = parameter.requiredAtDeployment && parameter.dependencyTarget === null;
    if (isWanted && parameter.value === '') parameter.value = value;
  }
}

interface Placement {
  component: Row;
  device: Row | undefined;
}

function makeDeployment(
  mint: Mint,
  index: number,
  estate: Estate,
  serviceTemplate: Row,
  placed: Placement[],
): Row {
  const status = cycle(STATUSES, index);
  const created = mint.time();
  // Only ASM has been seen to give a date as a number.
  const spell = mint.product === 'asm' && index % 4 === 3 ? (time: number) => time : wireDate;
  const assignable = standardUsers(estate.users);
  const owner = (index % 4 === 2 && assignable[0]?.userName) || 'admin';
  const devices = placed.map(({ device }) => device).filter(isRow);
  const health = ['RED', 'YELLOW'].find((bad) => devices.some((d) => d.health === bad)) ?? 'GREEN';
  const repository = index % 3 === 1 && estate.firmwareRepositories.find((r) => r.defaultCatalog);
  // A deployment that has not begun has no rows yet, and some others lack one.
  const withRows = status === 'pending' ? [] : placed.slice(index % 10 === 1 ? 1 : 0);
  const members = membersAt(withRows, status, created);

  const deployment = {
    id: mint.id(),
    deploymentName: `${cycle(TEAMS, index)} ${String(index + 1).padStart(3, '0')}`,
    deploymentDescription: index % 3 === 0 ? '' : `Built from ${serviceTemplate.templateName}`,
    ...statusProperties(status),
    createdDate: spell(created),
    createdBy: owner,
    updatedDate: spell(created + 3_600_000),
    updatedBy: owner,
    owner,
    allUsersAllowed: index % 6 === 0,
    assignedUsers: index % 6 === 3 ? assignable : null,
    overallDeviceHealth: health,
    deploymentHealthStatusType: health.toLowerCase(),
    compliant: devices.every((device) => device.compliance !== 'NONCOMPLIANT'),
    numberOfDeployments: 1,
    retry: false,
    teardown: false,
    individualTeardown: false,
    brownfield: false,
    vds: false,
    templateValid: true,
    scheduleDate: null,
    updateServerFirmware: Boolean(repository),
    firmwareRepositoryId: repository ? repository.id : null,
    firmwareRepository: repository
      ? { ...pick(repository, 'id', 'name'), state: null, bundleCount: 0, componentCount: 0 }
      : null,
    vms: null,
    serviceTemplate,
    deploymentDevice: members,
    jobDetails: status === 'pending' ? null : logOf(members, status, created, index),
  };
  if (repository) mirrorFirmwareUse([repository], deployment, repository.id);
  return deployment;
}

/** All complete but the last, which is where the deployment stands. */
const membersAt = (placed: Placement[], status: string, started: number): Row[] =>
  placed.map(({ component, device }, place) => {
    const own = place === placed.length - 1 ? status : 'complete';
    return {
      ...makeMember(component, device, own),
      statusMessage: own === 'error' ? 'The installer did not report back in time.' : null,
      statusStartTime: logDate(started),
      statusEndTime: own === 'in_progress' ? null : logDate(started + (place + 1) * 300_000),
    };
  });

function logOf(members: Row[], status: string, started: number, index: number): Row[] {
  const at = (step: number) => logDate(started + step * 300_000, index % 2 ? 'UTC' : '+0000');
  const level = (of: unknown) => (of === 'error' ? 'error' : 'info');
  return [
    logEntry(at(0), 'The deployment has begun.'),
    ...members.map((member, place) => ({
      ...logEntry(
        at(place + 1),
        `A ${textOf(member.refType).toLowerCase()} component has reached ${member.status}.`,
        level(member.status),
      ),
      component_id: member.componentId,
    })),
    logEntry(at(members.length + 1), `The deployment has reached ${status}.`, level(status)),
  ];
}
