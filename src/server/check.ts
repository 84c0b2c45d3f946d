import { pino } from 'pino';
import { Callers } from '../engine/access/callers.js';
import { LoginTokens } from '../engine/access/login-tokens.js';
import { loadConfig } from '../engine/config.js';
import { PersistedOperations } from '../engine/operation/persisted.js';
import { openAppliance } from '../settings/appliance.js';
import { type ApplianceSettings, appliancesOf } from '../settings/appliances.js';
import { readCertificate } from '../settings/certificate.js';
import { type Config, NO_CONFIG } from '../settings/config.js';
import type { Settings } from '../settings/definitions.js';
import { SettingsError } from '../settings/read.js';
import { checkExposure } from './listen.js';

function checkAccess(settings: Settings, config: Config): void {
  const loginTokens = new LoginTokens(
    settings.sessionSecret,
    settings.sessionTtlSeconds,
    new Map(),
  );
  const options = { authenticate: undefined, isDemo: false, log: pino({ enabled: false }) };
  checkExposure(settings, new Callers(settings, config, loginTokens, options));
}

/** Throws all that a start would refuse, without opening a port or a connection. */
export async function checkStart(settings: Settings): Promise<ApplianceSettings[]> {
  const faults: string[] = [];
  const attempt = async <Value>(check: () => Value, into = faults) => {
    try {
      return await check();
    } catch (error) {
      if (!(error instanceof SettingsError)) throw error;
      into.push(error.message);
      return undefined;
    }
  };
  const configFaults: string[] = [];
  const config = await attempt(() => loadConfig(settings), configFaults);
  // A config that cannot be read may be what names the appliances.
  const appliances = config || settings.asmUrl ? appliancesOf(settings, config ?? NO_CONFIG) : [];
  // Each builds a part of the gateway that connects only when it is used.
  for (const { key, settings: own } of appliances)
    await attempt(() => openAppliance(own, { key, observer: {} }).close());
  faults.push(...configFaults);
  if (config) await attempt(() => checkAccess(settings, config));
  await attempt(() => readCertificate(settings));
  const { persistedOperations } = settings;
  if (persistedOperations) await attempt(() => new PersistedOperations(persistedOperations));
  if (faults.length > 0) throw new SettingsError(faults.join('\n'));
  return appliances;
}
