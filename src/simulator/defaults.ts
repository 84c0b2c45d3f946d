import { secret } from './secret.js';
import type { Account, Behaviour } from './types.js';

export const LOCAL_DOMAIN = 'ASMLOCAL';

export const defaultBehaviour = (): Behaviour => ({
  latencyMs: 0,
  keyLifetimeMs: 30 * 60_000,
  tokenLifetimeMs: 5 * 60_000,
  refreshLifetimeMs: 30 * 60_000,
  missingCollections: [],
  ignoredParameters: [],
  refusedParameters: [],
  clockOffsetMs: 0,
  ignoreFilter: false,
  firstValueOnly: false,
  firstFilterOnly: false,
  caseInsensitiveFilter: false,
  refusedColumns: [],
  extraColumns: {},
  ignoreSort: false,
  unstableTies: false,
  ignoreOffset: false,
  ignoreLimit: false,
  maxLimit: null,
  ignoreFull: false,
  wholeDeploymentLists: false,
  abridgeFirmwareById: false,
  deviceLookupByMembers: false,
  notFoundBody: 'error',
  blankEmptyLists: false,
  blankCreations: false,
  allowDuplicateNames: false,
  statusLagSteps: 0,
  totalCountHeader: false,
  forceFormat: null,
  gzip: false,
  bearerLoginOnly: false,
  maxUrlLength: 8192,
  jobStepMs: 1000,
  staticEstate: false,
});

export const defaultAccounts = (): Account[] => [
  { username: 'admin', password: secret('admin'), domain: LOCAL_DOMAIN, role: 'Administrator' },
  { username: 'operator', password: secret('operator'), domain: LOCAL_DOMAIN, role: 'standard' },
  { username: 'auditor', password: secret('auditor'), domain: LOCAL_DOMAIN, role: 'ReadOnly' },
];

/** Like a spread, except that an override of undefined leaves the default in place. */
export function withOverrides<T extends object>(defaults: T, overrides: Partial<T> = {}): T {
  const given = Object.entries(overrides).filter(([, value]) => value !== undefined);
  return { ...defaults, ...Object.fromEntries(given) };
}
