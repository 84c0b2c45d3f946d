import { pino } from 'pino';
import { Callers } from '../engine/access/callers.js';
import { LoginTokens } from '../engine/access/login-tokens.js';
import { loadConfig } from '../engine/config.js';
import { PersistedOperations } from '../engine/operation/persisted.js';
import { openAppliance } from '../settings/appliance.js';
import { readCertificate } from '../settings/certificate.js';
import type { Settings } from '../settings/definitions.js';
import { SettingsError } from '../settings/read.js';
import { checkExposure } from './listen.js';

function checkAccess(settings: Settings): void {
  const loginTokens = new LoginTokens(settings.sessionSecret, settings.sessionTtlSeconds, '');
  const options = { authenticate: undefined, isDemo: false, log: pino({ enabled: false }) };
  checkExposure(settings, new Callers(settings, loadConfig(settings), loginTokens, options));
}

/** Each builds a part of the gateway that connects only when it is used. */
const CHECKS: ((settings: Settings) => unknown)[] = [
  (settings) => openAppliance(settings).close(),
  checkAccess,
  readCertificate,
  ({ persistedOperations: path }) => path && new PersistedOperations(path),
];

/** Throws all that a start would refuse, without opening a port or a connection. */
export async function checkStart(settings: Settings): Promise<void> {
  const faults: string[] = [];
  for (const check of CHECKS) {
    try {
      await check(settings);
    } catch (error) {
      if (!(error instanceof SettingsError)) throw error;
      faults.push(error.message);
    }
  }
  if (faults.length > 0) throw new SettingsError(faults.join('\n'));
}
