import { PAGE, type Question, type Subjects, TYPED, WANTED_HEALTH } from '../workloads.js';
import { EVERYTHING } from './rest/client.js';
import {
  byRefId,
  type ChassisRow,
  type DeploymentRow,
  type DeviceRow,
  deployedDeviceAnswer,
  deploymentAnswer,
  deviceAnswer,
  housedDeviceAnswer,
  type ServerRow,
  serverAnswer,
  toNdjson,
} from './rows.js';

const DEVICE =
  'refId displayName serviceTag ipAddress model manufacturer deviceType health state memoryInGB';
const SERVER = 'refId displayName serviceTag managementIP model health powerState memory';

type Nested = DeploymentRow & { devices: (DeviceRow & { chassis: ChassisRow | null })[] };

type Results<Row> = { totalCount: number; nodes: Row[] };

interface MeshQuery {
  query: string;
  /** Mesh keeps ASM's names. Renaming is only for the comparison, and is not timed. */
  toAnswer(value: never): unknown;
}

const devices = (rows: DeviceRow[]) => rows.map(deviceAnswer);

export const nestedQuery = (args: string) => `{ deployments(${args}) {
  id deploymentName devices { ${DEVICE} chassis { refId name serviceTag } }
} }`;

export const nestedAnswer = (rows: Nested[]) =>
  rows.map((row) =>
    deploymentAnswer(
      row,
      row.devices.map((device) => housedDeviceAnswer(device, device.chassis)),
    ),
  );

const search = (text: string): MeshQuery => ({
  query: `{ devicesNamed(text: "${text}", first: ${PAGE.results}) { totalCount nodes { ${DEVICE} } } }`,
  toAnswer: (page: Results<DeviceRow>) => ({ ...page, nodes: devices(page.nodes) }),
});

const counts = (field: string): MeshQuery => ({
  query: `{ ${field} { key count } }`,
  toAnswer: (groups) => groups,
});

export const meshQueries = ({ deviceId, chassisId }: Subjects): Record<Question, MeshQuery> => ({
  one: { query: `{ device(refId: "${deviceId}") { ${DEVICE} } }`, toAnswer: deviceAnswer },
  devices: { query: `{ devices(limit: ${PAGE.devices}) { ${DEVICE} } }`, toAnswer: devices },
  nested: { query: nestedQuery(`limit: ${PAGE.deployments}`), toAnswer: nestedAnswer },
  filter: {
    query: `{ devicesWithHealth(health: "${WANTED_HEALTH}") { ${DEVICE} } }`,
    toAnswer: devices,
  },
  servers: {
    query: `{ servers(limit: ${PAGE.servers}) { ${SERVER} } }`,
    toAnswer: (rows: ServerRow[]) => rows.map(serverAnswer),
  },
  // Mesh has no export. One query for everything is the quickest stand-in.
  export: {
    query: `{ devices(limit: ${EVERYTHING}) { ${DEVICE} } }`,
    toAnswer: (rows: DeviceRow[]) => toNdjson(devices(rows)),
  },
  byHealth: counts('devicesByHealth'),
  search1: search(TYPED.search1),
  search2: search(TYPED.search2),
  search3: search(TYPED.search3),
  unhealthy: {
    query: `{ pageWithHealth(health: "${WANTED_HEALTH}", first: ${PAGE.results}) {
      totalCount nodes { ${DEVICE} deployments { id deploymentName } }
    } }`,
    toAnswer: (page: Results<DeviceRow & { deployments: DeploymentRow[] }>) => ({
      ...page,
      nodes: page.nodes.map((row) => deployedDeviceAnswer(row, row.deployments)),
    }),
  },
  byMemory: {
    query: `{ largestServers(first: ${PAGE.results}) { ${SERVER} } }`,
    toAnswer: (rows: ServerRow[]) => rows.map(serverAnswer),
  },
  byModel: counts('serversByModel'),
  chassis: {
    query: `{ devicesInChassis(refId: "${chassisId}") { ${DEVICE} } }`,
    toAnswer: (rows: DeviceRow[]) => byRefId(devices(rows)),
  },
});
