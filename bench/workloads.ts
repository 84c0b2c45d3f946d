export const PAGE = { devices: 1000, deployments: 50, servers: 100, results: 50 };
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

/** A name as it is typed, in three steps. */
export const TYPED = { search1: 'b', search2: 'blade-1', search3: 'blade-12' };

/** What one person asks of an inventory page, one request after another. */
export const VISIT = [
  'byHealth',
  'search1',
  'search2',
  'search3',
  'unhealthy',
  'byMemory',
  'byModel',
  'chassis',
  'nested',
] as const;

export type Question = Workload | (typeof VISIT)[number];

/** What the questions are about. */
export interface Subjects {
  deviceId: string;
  chassisId: string;
}

/** Which deployments a nested query asks for. */
export interface Window {
  offset: number;
  first: number;
}

export const FIRST_WINDOW: Window = { offset: 0, first: PAGE.deployments };
