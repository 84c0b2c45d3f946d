import {
  FIRST_WINDOW,
  PAGE,
  type Question,
  type Subjects,
  WANTED_HEALTH,
} from '../../workloads.js';
import {
  type ChassisRow,
  type DeploymentRow,
  type DeviceRow,
  deploymentAnswer,
  deviceAnswer,
  deviceIdsOf,
  housedDeviceAnswer,
  type ServerRow,
  serverAnswer,
  tagsHeldBy,
  toNdjson,
} from '../rows.js';
import { EVERYTHING, type RestClient } from './client.js';
import { visit } from './visit.js';

export type Script = Record<Question, () => Promise<unknown>>;

/** What the simulator's 8,192 characters of URL leave for ids. */
const MAX_FILTER_LENGTH = 8100;

async function devicesById(asm: RestClient, ids: string[]): Promise<Map<string, DeviceRow>> {
  const calls = Math.ceil(ids.join(',').length / MAX_FILTER_LENGTH);
  const replies = await Promise.all(
    Array.from({ length: calls }, (_, call) => {
      const batch = ids.filter((_id, index) => index % calls === call);
      const query = `limit=${batch.length}&filter=eq,refId,${batch.join(',')}`;
      return asm.get<DeviceRow[]>(`/ManagedDevice?${query}`);
    }),
  );
  return new Map(replies.flat().map((row) => [row.refId, row]));
}

async function chassisFinder(asm: RestClient) {
  const list = await asm.get<ChassisRow[]>(`/Chassis?limit=${EVERYTHING}`);
  const byId = new Map(list.map((row) => [row.refId, row]));
  const byTag = new Map<string, ChassisRow>();
  for (const row of list) for (const tag of tagsHeldBy(row)) byTag.set(tag, row);
  return ({ chassisId, serviceTag }: DeviceRow) =>
    chassisId ? byId.get(chassisId) : byTag.get(serviceTag);
}

/** Reading ahead asks for chassis before it has devices. */
export async function nested(
  asm: RestClient,
  { offset, first } = FIRST_WINDOW,
  readsAhead = false,
) {
  const [deployments, early] = await Promise.all([
    asm.get<DeploymentRow[]>(`/Deployment?offset=${offset}&limit=${first}`),
    readsAhead ? chassisFinder(asm) : undefined,
  ]);
  const members = deployments.map((row) => ({ row, ids: deviceIdsOf(row) }));
  const devices = await devicesById(asm, [...new Set(members.flatMap(({ ids }) => ids))]);
  const chassisOf = early ?? (await chassisFinder(asm));
  return members.map(({ row, ids }) =>
    deploymentAnswer(
      row,
      ids.flatMap((id) => {
        const device = devices.get(id);
        return device ? housedDeviceAnswer(device, chassisOf(device)) : [];
      }),
    ),
  );
}

/** The fewest calls that answer each question. */
export function floor(asm: RestClient, subjects: Subjects): Script {
  const devices = (limit: number) => asm.get<DeviceRow[]>(`/ManagedDevice?limit=${limit}`);
  return {
    ...visit(asm, subjects),
    one: async () => deviceAnswer(await asm.get(`/ManagedDevice/${subjects.deviceId}`)),
    devices: async () => (await devices(PAGE.devices)).map(deviceAnswer),
    nested: () => nested(asm),
    filter: async () =>
      (await devices(EVERYTHING)).filter((row) => row.health === WANTED_HEALTH).map(deviceAnswer),
    servers: async () =>
      (await asm.get<ServerRow[]>(`/Server?limit=${PAGE.servers}`)).map(serverAnswer),
    export: async () => toNdjson((await devices(EVERYTHING)).map(deviceAnswer)),
  };
}
