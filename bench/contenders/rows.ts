// ASM's rows, and the answers made from them. Answers use the gateway's field names.

export interface DeviceRow {
  refId: string;
  displayName: string;
  serviceTag: string;
  ipAddress: string;
  model: string;
  manufacturer: string;
  deviceType: string;
  health: string;
  state: string;
  memoryInGB: number;
  chassisId?: string;
}

export interface ChassisRow {
  refId: string;
  name: string;
  serviceTag: string;
  servers?: { serviceTag: string }[];
  ioms?: { serviceTag: string }[];
}

export interface DeploymentRow {
  id: string;
  deploymentName: string;
  deploymentDevice?: { refId: string | null }[];
  serviceTemplate?: { components?: { asmGUID?: string | null }[] };
}

export interface ServerRow {
  refId: string;
  displayName: string;
  serviceTag: string;
  managementIP: string;
  model: string;
  health: string;
  powerState: string;
  memory: number;
}

export const deviceAnswer = (row: DeviceRow) => ({
  refId: row.refId,
  name: row.displayName,
  serviceTag: row.serviceTag,
  ipAddress: row.ipAddress,
  model: row.model,
  manufacturer: row.manufacturer,
  deviceType: row.deviceType,
  health: row.health,
  state: row.state,
  memoryGb: row.memoryInGB,
});

export type DeviceAnswer = ReturnType<typeof deviceAnswer>;

export const serverAnswer = (row: ServerRow) => ({
  refId: row.refId,
  name: row.displayName,
  serviceTag: row.serviceTag,
  ipAddress: row.managementIP,
  model: row.model,
  health: row.health,
  powerState: row.powerState,
  memoryMb: row.memory,
});

export const housedDeviceAnswer = (row: DeviceRow, chassis: ChassisRow | null | undefined) =>
  Object.assign(deviceAnswer(row), {
    chassis: chassis
      ? { refId: chassis.refId, name: chassis.name, serviceTag: chassis.serviceTag }
      : null,
  });

export const deployedDeviceAnswer = (row: DeviceRow, deployments: DeploymentRow[]) => ({
  ...deviceAnswer(row),
  deployments: deployments.map(({ id, deploymentName }) => ({ refId: id, name: deploymentName })),
});

export const deploymentAnswer = <Device>(row: DeploymentRow, devices: Device[]) => ({
  refId: row.id,
  name: row.deploymentName,
  devices,
});

export function deviceIdsOf({ deploymentDevice = [], serviceTemplate }: DeploymentRow): string[] {
  const ids = [
    ...deploymentDevice.map((member) => member.refId),
    ...(serviceTemplate?.components ?? []).map((component) => component.asmGUID),
  ];
  return [...new Set(ids.filter((id): id is string => Boolean(id)))];
}

export const tagsHeldBy = ({ servers = [], ioms = [] }: ChassisRow) =>
  [...servers, ...ioms].map((held) => held.serviceTag);

/** The order of a chassis's devices is not defined. */
export const byRefId = <Row extends { refId: string }>(rows: Row[]) =>
  rows.toSorted((a, b) => (a.refId < b.refId ? -1 : 1));

export const toNdjson = (rows: unknown[]) => rows.map((row) => `${JSON.stringify(row)}\n`).join('');

export const fromNdjson = <Row>(text: string): Row[] =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
