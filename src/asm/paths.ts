import { badInput } from '../base/errors.js';

export const BASE_PATH = '/Api/V1';

/** Words that name an operation where an id could stand, as in `/ManagedDevice/count`. */
const OPERATION_WORDS = new Set([
  'chassislist',
  'clonetemplate',
  'compliance',
  'components',
  'connection',
  'count',
  'defineservice',
  'defineservicediff',
  'device',
  'discoveryresult',
  'export',
  'filter',
  'firmware',
  'iom',
  'ipaddress',
  'migrate',
  'migrateserver',
  'puppet',
  'sensorlog',
  'servernetworking',
  'servicemode',
  'servicetag',
  'softwarebundle',
  'softwarecomponent',
  'update',
  'upload',
  'users',
  'validate',
  'validatesoftwarecomponents',
  'withcompliance',
]);

/**
 * Whether an id stays one path segment that means itself. Encoding does not make a slash, a dot
 * segment or a matrix parameter safe, since a proxy in front of ASM may decode before it routes.
 */
export function fitsInPath(id: string): boolean {
  return (
    id.length <= 512 &&
    !/^\.*$|[/\\;%\p{Cc}\p{Cs}]/u.test(id) &&
    !OPERATION_WORDS.has(id.toLowerCase())
  );
}

export function pathTo(prefix: string, ...ids: string[]): string {
  const unfit = ids.find((id) => !fitsInPath(id));
  if (unfit !== undefined) {
    throw badInput(`The id ${JSON.stringify(unfit.slice(0, 80))} cannot be part of an ASM path.`);
  }
  return [prefix, ...ids.map(encodeURIComponent)].join('/');
}

export type QueryParameters = readonly (readonly [name: string, value: string])[];

export function queryString(parameters: QueryParameters): string {
  if (parameters.length === 0) return '';
  // Dell's clients leave the commas of a filter as they are.
  const encode = (value: string) => encodeURIComponent(value).replaceAll('%2C', ',');
  return `?${parameters.map(([name, value]) => `${name}=${encode(value)}`).join('&')}`;
}
