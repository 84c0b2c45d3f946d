import { PAGE, WANTED_HEALTH, type Workload } from '../workloads.js';
import { EVERYTHING } from './rest/client.js';
import {
  type ChassisRow,
  type DeploymentRow,
  type DeviceRow,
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

interface MeshQuery {
  query: string;
  /** Mesh keeps ASM's names. Renaming is only for the comparison, and is not timed. */
  toAnswer(value: never): unknown;
}

const devices = (rows: DeviceRow[]) => rows.map(deviceAnswer);

export const meshQueries = (deviceId: string): Record<Workload, MeshQuery> => ({
  one: { query: `{ device(refId: "${deviceId}") { ${DEVICE} } }`, toAnswer: deviceAnswer },
  devices: { query: `{ devices(limit: ${PAGE.devices}) { ${DEVICE} } }`, toAnswer: devices },
  nested: {
    query: `{ deployments(limit: ${PAGE.deployments}) {
      id deploymentName devices { ${DEVICE} chassis { refId name serviceTag } }
    } }`,
    toAnswer: (rows: Nested[]) =>
      rows.map((row) =>
        deploymentAnswer(
          row,
          row.devices.map((device) => housedDeviceAnswer(device, device.chassis)),
        ),
      ),
  },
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
});
