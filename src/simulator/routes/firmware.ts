import { catalogContents, offeredFor, withCompliance } from '../estate/firmware.js';
import { type ApiCall, readingRoute, route } from '../http/router.js';
import { DEVICES, FIRMWARE_REPOSITORIES } from '../lists/collections.js';
import { booleanParameter } from '../lists/page.js';
import { Refusal } from '../refusal.js';
import { omit, type Row, rowsOf, stringsIn, textOf } from '../rows.js';
import type { Estate } from '../types.js';
import { listReply, NO_CONTENT, type Reply, valueReply } from '../wire/reply.js';
import type { View } from '../wire/row-cache.js';
import { connectionRoute, startCopy } from './software.js';
import {
  findRow,
  insertRow,
  pageReply,
  replaceRoute,
  requireProperties,
  requireRow,
} from './store.js';

export const UPDATE_STEPS = 2;

const embeddedRepository = ({ firmwareRepositories }: Estate) =>
  firmwareRepositories.find(({ embedded }) => embedded === true);

export const defaultRepository = (estate: Estate) =>
  estate.firmwareRepositories.find(({ defaultCatalog }) => defaultCatalog === true) ??
  embeddedRepository(estate);

function complianceView({ appliance: { estate } }: ApiCall, given?: Row): View {
  const repository = given ?? defaultRepository(estate);
  const embedded = embeddedRepository(estate);
  return {
    name: `compliance ${repository?.id}`,
    of: (device) => withCompliance(device, repository, embedded),
  };
}

function checkPostedDevice(call: ApiCall, repository?: Row): Reply {
  const refId = textOf(call.body.row({ root: DEVICES.name }).refId);
  const device = call.body.row({ like: findRow(call, DEVICES, refId) });
  return valueReply(DEVICES.name, complianceView(call, repository).of(device));
}

function listView({ query }: ApiCall): View {
  const bundles = booleanParameter(query, 'bundles');
  const related = booleanParameter(query, 'related');
  const hidden = [
    ...(bundles ? [] : ['softwareBundles']),
    ...(related ? [] : ['deployments']),
    ...(bundles || related || booleanParameter(query, 'components') ? [] : ['softwareComponents']),
  ];
  return { name: `without ${hidden}`, of: (repository) => omit(repository, ...hidden) };
}

function keepOneDefault({ appliance }: ApiCall, written: Row): void {
  if (written.defaultCatalog !== true) return;
  for (const other of appliance.estate.firmwareRepositories) {
    if (other !== written && other.defaultCatalog === true) other.defaultCatalog = false;
  }
}

export function installDefaultFirmware(estate: Estate, refIds: Set<unknown>): void {
  const repository = defaultRepository(estate);
  for (const row of [...estate.devices, ...estate.servers]) {
    if (!refIds.has(row.refId)) continue;
    for (const installed of rowsOf(row.firmwareDeviceInventories ?? row.firmwareList)) {
      installed.version = offeredFor(installed, repository)[0]?.vendorVersion ?? installed.version;
    }
    if ('compliance' in row) row.compliance = withCompliance(row, repository).compliance;
  }
}

/** `copied` is what it has, beside its contents, once the copy has succeeded. */
export function createRepository(call: ApiCall, copied: Row = {}): Row {
  const { mint } = call.appliance;
  const body = call.body.row();
  requireProperties(body, 'sourceLocation');
  const repository = insertRow(call, FIRMWARE_REPOSITORIES, {
    defaultCatalog: false,
    ...body,
    name: body.name ?? `Catalogue ${mint.serviceTag()}`,
    embedded: false,
    downloadStatus: 'copying',
  });
  keepOneDefault(call, repository);
  startCopy(call, FIRMWARE_REPOSITORIES, repository, body.sourceLocation, (succeeded) =>
    succeeded
      ? { ...catalogContents(mint, repository, 'current'), ...copied }
      : { state: 'errors', downloadStatus: 'error' },
  );
  return repository;
}

const fromAllRepositories = ({ appliance }: ApiCall, property: string): Row[] =>
  appliance.estate.firmwareRepositories.flatMap((repository) => rowsOf(repository[property]));

export const firmwareRoutes = [
  replaceRoute(FIRMWARE_REPOSITORIES, keepOneDefault),
  connectionRoute(FIRMWARE_REPOSITORIES, 'sourceLocation'),

  route('GET /FirmwareRepository', (call) =>
    pageReply(call, FIRMWARE_REPOSITORIES, listView(call)),
  ),

  route('GET /FirmwareRepository/{id}', (call, id) => {
    const repository = requireRow(call, FIRMWARE_REPOSITORIES, id);
    const isAbridged = call.appliance.behaviour.abridgeFirmwareById;
    return valueReply(
      FIRMWARE_REPOSITORIES.name,
      isAbridged ? listView(call).of(repository) : repository,
    );
  }),

  route('POST /FirmwareRepository', (call) =>
    valueReply(FIRMWARE_REPOSITORIES.name, createRepository(call), 201),
  ),

  route('GET /FirmwareRepository/softwarecomponent', (call) =>
    listReply('SoftwareComponent', fromAllRepositories(call, 'softwareComponents')),
  ),

  route('GET /FirmwareRepository/softwarebundle/{id}', (call, id) => {
    const bundle = fromAllRepositories(call, 'softwareBundles').find((row) => row.id === id);
    if (!bundle) throw new Refusal(404, 'There is no SoftwareBundle with that id.');
    return valueReply('SoftwareBundle', bundle);
  }),

  readingRoute('POST /FirmwareRepository/compliance', (call) => checkPostedDevice(call)),

  readingRoute('POST /FirmwareRepository/compliance/{id}', (call, id) =>
    checkPostedDevice(call, requireRow(call, FIRMWARE_REPOSITORIES, id)),
  ),

  route('GET /ManagedDevice/withcompliance', (call) =>
    pageReply(call, DEVICES, complianceView(call)),
  ),

  route('GET /ManagedDevice/withcompliance/{refId}', (call, refId) =>
    valueReply(DEVICES.name, complianceView(call).of(requireRow(call, DEVICES, refId))),
  ),

  route('PUT /ManagedDevice/firmware', ({ appliance, body }) => {
    const mentioned = new Set(stringsIn(body.row()));
    appliance.jobs.finishAfter(`firmware ${appliance.mint.id()}`, UPDATE_STEPS, () =>
      installDefaultFirmware(appliance.estate, mentioned),
    );
    return NO_CONTENT;
  }),
];
