import { resolve } from 'node:path';
import { DEFAULT_KEY } from '../../asm/resources/appliance.js';
import { toError } from '../../base/errors.js';
import { ENTRY_SETTINGS } from '../appliance-definitions.js';
import { appliancesOf, inEntryWords } from '../appliances.js';
import type { ListedAppliance } from '../config.js';
import type { Settings } from '../definitions.js';
import { applianceClashes, applianceOrigin } from '../read.js';
import { type Fault, faultAt, type Path, pathText, valueAt } from './faults.js';
import { applianceForm, secretForm } from './form.js';
import { readSecret } from './secrets.js';

function entriesOf(data: unknown): unknown[] {
  const entries = valueAt(data, ['appliances']);
  return Array.isArray(entries) ? entries : [];
}

/** The keys that a role may name, whatever else is wrong with their entries. */
export function applianceKeys(data: unknown, { asmUrl, simulatedAppliances }: Settings): string[] {
  const keys = (simulatedAppliances ?? entriesOf(data)).map((entry) => valueAt(entry, ['key']));
  const hasDefault = asmUrl || keys.length === 0;
  const all = new Set([...(hasDefault ? [DEFAULT_KEY] : []), ...keys]);
  return [...all].filter((key) => typeof key === 'string');
}

function readEntry(entry: object, place: Path, folder: string, faults: Fault[]) {
  const own: Record<string, unknown> = {};
  for (const { name, option, schema, secret, isPath } of ENTRY_SETTINGS) {
    const given = valueAt(entry, [option]);
    if (given === undefined || given === '') continue;
    try {
      const value = secret ? readSecret(secretForm.parse(given), folder) : given;
      const { data, error } = schema.safeParse(value);
      if (error) throw new Error(error.issues[0]?.message);
      own[name] = isPath ? resolve(folder, String(data)) : data;
    } catch (error) {
      faults.push(faultAt([...place, option], toError(error).message));
    }
  }
  return own as ListedAppliance['own'];
}

/** What acts as the service account, and so needs one on every appliance. */
function userOfLogin(data: unknown, settings: Settings): string | undefined {
  if (settings.historyUrl) return 'GATEWAY_HISTORY_URL';
  if (settings.mirrorIntervalMs > 0) return 'GATEWAY_MIRROR_INTERVAL_MS';
  if (settings.readTokens.length > 0) return 'GATEWAY_READ_TOKENS';
  if (settings.writeTokens.length > 0) return 'GATEWAY_WRITE_TOKENS';
  if (settings.oidcIssuer) return 'GATEWAY_OIDC_ISSUER';
  return valueAt(data, ['tokens', 0]) ? '`tokens`' : undefined;
}

/** What no two appliances can have in common. */
const marksOf = (key: string, settings: Settings) => ({
  key,
  url: applianceOrigin(settings),
  profile: settings.asmProfile && resolve(settings.asmProfile),
});

/** Reads the entries whose form is right, and adds to `faults` what else is wrong with them. */
export function readAppliances(
  data: unknown,
  folder: string,
  settings: Settings,
  faults: Fault[],
): ListedAppliance[] {
  if (settings.simulatedAppliances) return [...settings.simulatedAppliances];
  const entries = entriesOf(data);
  const holders = new Map<string, string>();
  if (settings.asmUrl && entries.length > 0)
    for (const mark of Object.entries(marksOf(DEFAULT_KEY, settings)))
      holders.set(mark.join(), 'the appliance at ASM_URL');
  const needsLogin = userOfLogin(data, settings);

  return entries.flatMap((given, index) => {
    const place = ['appliances', index];
    const entry = applianceForm.safeParse(given).data;
    if (!entry) return [];
    const faultsBefore = faults.length;
    const listed = { key: entry.key, own: readEntry(entry, place, folder, faults) };
    if (faults.length > faultsBefore) return [];
    const own = appliancesOf(settings, { appliances: [listed] }).at(-1)?.settings ?? settings;
    const refuse = (problem: string, path: Path = place) =>
      faults.push({ path, message: `${pathText(place)} (${entry.key}): ${inEntryWords(problem)}` });

    for (const clash of applianceClashes(own)) refuse(clash);
    if (needsLogin && !own.asmUsername && !own.asmPassword)
      refuse(`${needsLogin} needs a service account here too. Set ASM_USERNAME and ASM_PASSWORD.`);
    try {
      for (const [option, value] of Object.entries(marksOf(entry.key, own))) {
        const mark = [option, value].join();
        const holder = value && holders.get(mark);
        if (holder)
          faults.push(
            faultAt(
              [...place, option],
              `is ${value}, the same as that of ${holder}. Each needs its own`,
            ),
          );
        else holders.set(mark, pathText(place));
      }
    } catch (error) {
      refuse(toError(error).message, [...place, 'url']);
    }
    return listed;
  });
}
