import { PAGE } from '../../workloads.js';
import {
  type ChassisRow,
  type DeploymentRow,
  type DeviceRow,
  deploymentAnswer,
  deviceIdsOf,
  housedDeviceAnswer,
  tagsHeldBy,
} from '../rows.js';
import { EVERYTHING, type RestClient } from './client.js';

const PAGE_ROWS = 500;

async function list<Row>(asm: RestClient, path: string, wanted = EVERYTHING): Promise<Row[]> {
  const rows: Row[] = [];
  while (rows.length < wanted) {
    const limit = Math.min(PAGE_ROWS, wanted - rows.length);
    const page = await asm.get<Row[]>(`${path}?offset=${rows.length}&limit=${limit}`);
    rows.push(...page);
    if (page.length < limit) break;
  }
  return rows;
}

/** The nested query as one first writes it: a loop over pages, and a call for each link. */
export async function nestedByHand(asm: RestClient) {
  let allChassis: Promise<ChassisRow[]> | undefined;
  async function chassisOf({ chassisId, deviceType, serviceTag }: DeviceRow) {
    if (chassisId) return asm.get<ChassisRow>(`/Chassis/${chassisId}`);
    if (deviceType === 'RackServer') return null;
    allChassis ??= list(asm, '/Chassis');
    return (await allChassis).find((row) => tagsHeldBy(row).includes(serviceTag));
  }
  async function device(id: string) {
    const row = await asm.get<DeviceRow>(`/ManagedDevice/${id}`);
    return housedDeviceAnswer(row, await chassisOf(row));
  }
  const deployments = await list<DeploymentRow>(asm, '/Deployment', PAGE.deployments);
  return Promise.all(
    deployments.map(async (row) =>
      deploymentAnswer(row, await Promise.all(deviceIdsOf(row).map(device))),
    ),
  );
}
