import { PAGE, type Question, type Subjects, TYPED, WANTED_HEALTH } from '../workloads.js';
import { byRefId } from './rows.js';

const DEVICE_FIELDS =
  'refId name serviceTag ipAddress model manufacturer deviceType health state memoryGb';
const SERVER_FIELDS = 'refId name serviceTag ipAddress model health powerState memoryMb';

export const HEALTH_FILTER = `filter: { health: { eq: ${WANTED_HEALTH} } }`;

export const devicesQuery = (args = '') =>
  `{ answer: devices${args && `(${args})`} { nodes { ${DEVICE_FIELDS} } } }`;

export const serversQuery = (first: number, args = '') =>
  `{ answer: servers(first: ${first} ${args}) { nodes { ${SERVER_FIELDS} } } }`;

export const nestedQuery = (args: string) => `{ answer: deployments(${args}) { nodes {
  refId name devices { ${DEVICE_FIELDS} chassis { refId name serviceTag } }
} } }`;

const resultsQuery = (filter: string, fields = '') =>
  `{ answer: devices(first: ${PAGE.results}, ${filter}) { totalCount nodes { ${DEVICE_FIELDS} ${fields} } } }`;

const searchQuery = (text: string) => resultsQuery(`filter: { name: { icontains: "${text}" } }`);

export const gatewayQueries = ({ deviceId, chassisId }: Subjects): Record<Question, string> => ({
  one: `{ answer: device(id: "${deviceId}") { ${DEVICE_FIELDS} } }`,
  devices: devicesQuery(`first: ${PAGE.devices}`),
  nested: nestedQuery(`first: ${PAGE.deployments}`),
  // Fewer than this match, so the whole list is read.
  filter: devicesQuery(`first: ${PAGE.devices}, ${HEALTH_FILTER}`),
  servers: serversQuery(PAGE.servers),
  export: devicesQuery(),
  byHealth: '{ answer: devices { counts(by: [HEALTH]) { key: health count } } }',
  search1: searchQuery(TYPED.search1),
  search2: searchQuery(TYPED.search2),
  search3: searchQuery(TYPED.search3),
  unhealthy: resultsQuery(HEALTH_FILTER, 'deployments { refId name }'),
  byMemory: serversQuery(PAGE.results, 'orderBy: [{ field: MEMORY_MB, direction: DESC }]'),
  byModel: '{ answer: servers { counts(by: [MODEL]) { key: model count } } }',
  chassis: `{ answer: chassis(id: "${chassisId}") { devices { ${DEVICE_FIELDS} } } }`,
});

export const pathOf = (question: Question) =>
  question === 'export' ? '/export?format=ndjson' : '/graphql';

/** An answer of the gateway, in the form that the floor gives. */
export function answerIn(question: Question, body: Buffer): unknown {
  if (question === 'export') return String(body);
  const { answer } = JSON.parse(String(body)).data;
  if (question === 'chassis') return byRefId(answer.devices);
  return answer?.totalCount === undefined ? (answer?.nodes ?? answer?.counts ?? answer) : answer;
}

/** The `data` in which the gateway should give an answer of the floor. */
export const asData = (answer: unknown) => ({
  answer: Array.isArray(answer) ? { nodes: answer } : answer,
});
