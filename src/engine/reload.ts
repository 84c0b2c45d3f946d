import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { toError } from '../base/errors.js';
import { serviceAccount } from '../settings/appliance.js';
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

function digestOf(path: string | undefined): string | undefined {
  try {
    return path && hash('sha256', readFileSync(path));
  } catch {
    return undefined;
  }
}

const contentsOf = (settings: Settings): Map<SettingName, string | undefined> =>
  new Map(START_FILES.map((name) => [name, digestOf(settings[name])]));

const loginOf = (settings: Settings) => [
  applianceOrigin(settings),
  settings.asmDomain,
  settings.asmUsername,
];

/** The running settings, with those of the wanted ones that can change without a restart. */
function takenIn(running: Settings, wanted: Settings): Settings {
  const { config, readTokens, writeTokens, asmPassword, tlsCertFile, tlsKeyFile } = wanted;
  // The password of another account or appliance must not be sent for this one.
  const isSameLogin = isDeepStrictEqual(loginOf(running), loginOf(wanted));
  return {
    ...running,
    config,
    ...(serviceAccount(running) && { readTokens, writeTokens }),
    ...(isSameLogin && { asmPassword }),
    ...(running.tlsCertFile && tlsCertFile && { tlsCertFile, tlsKeyFile }),
  };
}

/** Takes changed settings and files into a running gateway: all of them, or none. */
export class Reloader {
  readonly #contentsAtStart: ReturnType<typeof contentsOf>;

  constructor(
    private readonly runtime: Runtime,
    private readonly read: () => Settings,
    private readonly prepareListener?: PrepareListener,
  ) {
    this.#contentsAtStart = contentsOf(runtime.settings);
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
    const settings = takenIn(runtime.settings, wanted);
    const config = loadConfig(settings);
    const callers = runtime.callers.reloaded(settings, config);
    const renewListener = this.prepareListener?.(settings);

    renewListener?.();
    runtime.settings = settings;
    runtime.config = config;
    runtime.callers = callers;
    const account = serviceAccount(settings);
    runtime.estate.account = account;
    if (account) runtime.estate.appliance.sessions.of(account).usePassword(account.password);
    for (const check of runtime.tokenChecks) check();
    return this.#leftOut(wanted);
  }

  #leftOut(wanted: Settings): string[] {
    const contents = contentsOf(wanted);
    const differs = (name: SettingName) =>
      !isDeepStrictEqual(this.runtime.settings[name], wanted[name]) ||
      contents.get(name) !== this.#contentsAtStart.get(name);
    return definitions.flatMap(([name, { env }]) => (differs(name) ? env : []));
  }
}
