import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { toError } from '../base/errors.js';
import { serviceAccount } from '../settings/appliance.js';
import { ENTRY_SETTINGS } from '../settings/appliance-definitions.js';
import { appliancesOf } from '../settings/appliances.js';
import type { Config, ListedAppliance } from '../settings/config.js';
import type { SettingName, Settings } from '../settings/definitions.js';
import { applianceOrigin, definitions, SettingsError } from '../settings/read.js';
import { loadConfig } from './config.js';
import type { Runtime } from './runtime.js';

/** `needsRestart` names the settings that have changed and were not taken in. */
export type ReloadResult = { ok: true; needsRestart: string[] } | { ok: false; error: string };

/** Reads and checks a listener's certificate, and gives the step that puts it to use. */
type PrepareListener = (settings: Settings) => () => void;

/** Files that are read only at start. */
const START_FILES = ['asmCaFile', 'asmProfile', 'persistedOperations'] as const;

function fileDigestOf(path: string | undefined): string | undefined {
  try {
    return path && hash('sha256', readFileSync(path));
  } catch {
    return undefined;
  }
}

const contentsOf = (settings: Settings): Map<SettingName, string | undefined> =>
  new Map(START_FILES.map((name) => [name, fileDigestOf(settings[name])]));

const loginOf = (settings: Settings) => [
  settings.asmUrl && applianceOrigin(settings),
  settings.asmDomain,
  settings.asmUsername,
];

/** The password of another account or appliance must not be sent for this one. */
const isSameLogin = (running: Settings, wanted: Settings) =>
  isDeepStrictEqual(loginOf(running), loginOf(wanted));

/** The running entries, each with its new password. */
function withNewPasswords(settings: Settings, running: Config, wanted: Config): ListedAppliance[] {
  const settingsIn = (config: Config, key: string) =>
    appliancesOf(settings, config).find((appliance) => appliance.key === key)?.settings;
  return running.appliances.map(({ key, own }) => {
    const [before, after] = [settingsIn(running, key), settingsIn(wanted, key)];
    const isSame = before && after && isSameLogin(before, after);
    return { key, own: isSame ? { ...own, asmPassword: after.asmPassword } : own };
  });
}

/** What each entry sets, and what the files that it names hold, by the name to report it under. */
function entryValues({ appliances }: Config): Map<string, unknown> {
  return new Map(
    appliances.flatMap(({ key, own }) =>
      ENTRY_SETTINGS.map(({ name, option, isPath }): [string, unknown] => {
        const value = own[name];
        const isFile = isPath && typeof value === 'string';
        return [`appliances.${key}.${option}`, isFile ? `${value} ${fileDigestOf(value)}` : value];
      }),
    ),
  );
}

/** The running settings, with those of the wanted ones that can change without a restart. */
function takenIn(running: Settings, wanted: Settings, hasAccounts: boolean): Settings {
  const { config, readTokens, writeTokens, asmPassword, tlsCertFile, tlsKeyFile } = wanted;
  return {
    ...running,
    config,
    ...(hasAccounts && { readTokens, writeTokens }),
    ...(isSameLogin(running, wanted) && { asmPassword }),
    ...(running.tlsCertFile && tlsCertFile && { tlsCertFile, tlsKeyFile }),
  };
}

/** Takes changed settings and files into a running gateway: all of them, or none. */
export class Reloader {
  readonly #contentsAtStart: ReturnType<typeof contentsOf>;
  readonly #entriesAtStart: ReturnType<typeof entryValues>;

  constructor(
    private readonly runtime: Runtime,
    private readonly read: () => Settings,
    private readonly prepareListener?: PrepareListener,
  ) {
    this.#contentsAtStart = contentsOf(runtime.settings);
    this.#entriesAtStart = entryValues(runtime.config);
    // An alert on an increase would miss the first failure of a series that begins with it.
    for (const outcome of ['success', 'failure']) runtime.metrics.reloads.inc({ outcome }, 0);
  }

  /** It never waits, so reloads cannot overlap and no request sees half of one. */
  reload(): ReloadResult {
    const { log, metrics } = this.runtime;
    try {
      const needsRestart = this.#takeIn();
      metrics.reloads.inc({ outcome: 'success' });
      log.info('reloaded');
      if (needsRestart.length > 0)
        log.warn({ settings: needsRestart }, 'changed settings need a restart');
      return { ok: true, needsRestart };
    } catch (thrown) {
      // Only our own messages are known to quote no secret.
      const error =
        thrown instanceof SettingsError ? thrown.message : `Unexpected ${toError(thrown).name}.`;
      metrics.reloads.inc({ outcome: 'failure' });
      log.error({ error }, 'not reloaded');
      return { ok: false, error };
    }
  }

  #takeIn(): string[] {
    const { runtime } = this;
    if (runtime.isDraining) throw new SettingsError('The gateway is shutting down.');
    const wanted = this.read();
    const withoutAccount = runtime.estates.find(({ account }) => !account);
    const settings = takenIn(runtime.settings, wanted, !withoutAccount);
    const wantedConfig = loadConfig(settings);
    // This throws if no appliance is left, as it would at start.
    if (wantedConfig.appliances.length === 0) applianceOrigin(wanted);
    if (withoutAccount && wantedConfig.tokens.length > 0)
      throw new SettingsError(
        `Tokens need a service account on ${withoutAccount.key}, and adding one needs a restart.`,
      );
    const appliances = withNewPasswords(settings, runtime.config, wantedConfig);
    const config = { ...wantedConfig, appliances };
    const callers = runtime.callers.reloaded(settings, config);
    const renewListener = this.prepareListener?.(settings);

    renewListener?.();
    runtime.settings = settings;
    runtime.config = config;
    runtime.callers = callers;
    for (const { key, settings: own } of appliancesOf(settings, config)) {
      const estate = runtime.estates.find((running) => running.key === key);
      const account = serviceAccount(own);
      if (!estate || !account) continue;
      estate.account = account;
      estate.appliance.sessions.of(account).usePassword(account.password);
    }
    for (const check of runtime.tokenChecks) check();
    return [...this.#settingsNeedingRestart(wanted), ...this.#entriesNeedingRestart(wantedConfig)];
  }

  #entriesNeedingRestart(wanted: Config): string[] {
    const [before, after] = [this.#entriesAtStart, entryValues(wanted)];
    const keysOf = ({ appliances }: Config) => appliances.map(({ key }) => key);
    const isSameList = isDeepStrictEqual(keysOf(this.runtime.config), keysOf(wanted));
    // A new password needs a restart only if its URL or user changed too, and those are reported.
    const changed = [...after.keys()].filter(
      (name) =>
        before.has(name) && before.get(name) !== after.get(name) && !name.endsWith('.password'),
    );
    return isSameList ? changed : ['appliances', ...changed];
  }

  #settingsNeedingRestart(wanted: Settings): string[] {
    const contents = contentsOf(wanted);
    const differs = (name: SettingName) =>
      !isDeepStrictEqual(this.runtime.settings[name], wanted[name]) ||
      contents.get(name) !== this.#contentsAtStart.get(name);
    return definitions.flatMap(([name, { env }]) => (differs(name) ? env : []));
  }
}
