export const PAGE = { devices: 1000, deployments: 50, servers: 100 };
export const WANTED_HEALTH = 'RED';

export const WORKLOADS = {
  one: 'One device',
  devices: '1,000 devices',
  nested: 'Nested: 50 deployments, their devices, their chassis',
  filter: 'A filter that ASM cannot evaluate',
  servers: '100 servers',
  export: 'Export of all devices',
};

export type Workload = keyof typeof WORKLOADS;

export const ALL_WORKLOADS = Object.keys(WORKLOADS) as Workload[];
