export const PAGE = { devices: 1000, deployments: 50, servers: 100 };
/** What a call to ASM takes wherever latency is measured. */
export const DELAY_MS = 20;
export const WANTED_HEALTH = 'RED';

export const WORKLOADS = {
  one: 'One device',
  devices: '1,000 devices',
  nested: 'Nested',
  filter: 'Scan under a filter',
  servers: '100 servers',
  export: 'Export of all devices',
};

export type Workload = keyof typeof WORKLOADS;

export const ALL_WORKLOADS = Object.keys(WORKLOADS) as Workload[];
