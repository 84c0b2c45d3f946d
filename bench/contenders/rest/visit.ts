import { PAGE, type Subjects, TYPED, WANTED_HEALTH } from '../../workloads.js';
import {
  byRefId,
  type ChassisRow,
  type DeploymentRow,
  type DeviceRow,
  deployedDeviceAnswer,
  deviceAnswer,
  deviceIdsOf,
  type ServerRow,
  serverAnswer,
  tagsHeldBy,
} from '../rows.js';
import { EVERYTHING, type RestClient } from './client.js';

const SERVERS_A_CALL = 100;

/**
 * All servers in one reply would be slow to parse, and soon longer than a string can be. So they
 * come in pages, each asked for while the one before is on its way.
 */
async function allServers(asm: RestClient) {
  const page = async (index: number) => {
    const query = `offset=${index * SERVERS_A_CALL}&limit=${SERVERS_A_CALL}`;
    return (await asm.get<ServerRow[]>(`/Server?${query}`)).map(serverAnswer);
  };
  const servers: ReturnType<typeof serverAnswer>[] = [];
  for (let index = 1, current = page(0); ; index++) {
    const next = page(index);
    const rows = await current;
    servers.push(...rows);
    if (rows.length < SERVERS_A_CALL) return servers.concat(await next);
    current = next;
  }
}

function countBy<Row>(rows: Row[], keyOf: (row: Row) => string) {
  const counts = new Map<string, number>();
  for (const row of rows) counts.set(keyOf(row), (counts.get(keyOf(row)) ?? 0) + 1);
  return [...counts]
    .map(([key, count]) => ({ key, count }))
    .sort((a, b) => b.count - a.count || (a.key < b.key ? -1 : 1));
}

/** The floor's answers to a visit. Like a live gateway, it keeps nothing between questions. */
export function visit(asm: RestClient, { chassisId }: Subjects) {
  const devices = () => asm.get<DeviceRow[]>(`/ManagedDevice?limit=${EVERYTHING}`);
  const search = (text: string) => async () => {
    const found = (await devices()).filter((row) => row.displayName.toLowerCase().includes(text));
    return { totalCount: found.length, nodes: found.slice(0, PAGE.results).map(deviceAnswer) };
  };
  return {
    byHealth: async () => countBy(await devices(), (row) => row.health),
    search1: search(TYPED.search1),
    search2: search(TYPED.search2),
    search3: search(TYPED.search3),
    async unhealthy() {
      const found = (await devices()).filter((row) => row.health === WANTED_HEALTH);
      const deployments = await asm.get<DeploymentRow[]>(`/Deployment?limit=${EVERYTHING}`);
      const ids = new Map(deployments.map((row) => [row, deviceIdsOf(row)]));
      const using = ({ refId }: DeviceRow) =>
        deployments.filter((row) => ids.get(row)?.includes(refId));
      const nodes = found
        .slice(0, PAGE.results)
        .map((row) => deployedDeviceAnswer(row, using(row)));
      return { totalCount: found.length, nodes };
    },
    byMemory: async () =>
      byRefId(await allServers(asm))
        .sort((a, b) => b.memoryMb - a.memoryMb)
        .slice(0, PAGE.results),
    byModel: async () => countBy(await allServers(asm), (row) => row.model),
    async chassis() {
      const [chassis, all] = await Promise.all([
        asm.get<ChassisRow>(`/Chassis/${chassisId}`),
        devices(),
      ]);
      const tags = tagsHeldBy(chassis);
      const isHeld = (row: DeviceRow) =>
        row.chassisId ? row.chassisId === chassisId : tags.includes(row.serviceTag);
      return byRefId(all.filter(isHeld).map(deviceAnswer));
    },
  };
}
