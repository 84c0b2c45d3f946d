import { PAGE, WANTED_HEALTH, type Workload } from '../workloads.js';

export const DEVICE_FIELDS =
  'refId name serviceTag ipAddress model manufacturer deviceType health state memoryGb';
const SERVER_FIELDS = 'refId name serviceTag ipAddress model health powerState memoryMb';

export const HEALTH_FILTER = `filter: { health: { eq: ${WANTED_HEALTH} } }`;

export const devicesQuery = (args = '') =>
  `{ answer: devices${args && `(${args})`} { nodes { ${DEVICE_FIELDS} } } }`;

export const serversQuery = (first: number) =>
  `{ answer: servers(first: ${first}) { nodes { ${SERVER_FIELDS} } } }`;

export const gatewayQueries = (deviceId: string): Record<Workload, string> => ({
  one: `{ answer: device(id: "${deviceId}") { ${DEVICE_FIELDS} } }`,
  devices: devicesQuery(`first: ${PAGE.devices}`),
  nested: `{ answer: deployments(first: ${PAGE.deployments}) { nodes {
    refId name devices { ${DEVICE_FIELDS} chassis { refId name serviceTag } }
  } } }`,
  // Fewer than this match, so the whole list is read.
  filter: devicesQuery(`first: ${PAGE.devices}, ${HEALTH_FILTER}`),
  servers: serversQuery(PAGE.servers),
  export: devicesQuery(),
});

export const pathOf = (workload: Workload) =>
  workload === 'export' ? '/export?format=ndjson' : '/graphql';

/** The `data` in which the gateway should give an answer of the floor. */
export const asData = (answer: unknown) => ({
  answer: Array.isArray(answer) ? { nodes: answer } : answer,
});
