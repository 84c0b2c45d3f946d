import type { Settings } from './definitions.js';

const INTERVAL_MS = 60_000;

/** The history records what the mirror reads, so it changes the mirror's defaults. */
export function withHistoryDefaults(
  settings: Settings,
  given: { mirrorIntervalMs?: unknown },
): Settings {
  if (!settings.historyUrl) return settings;
  const hasInterval = String(given.mirrorIntervalMs ?? '').trim() !== '';
  return {
    ...settings,
    ...(!hasInterval && { mirrorIntervalMs: INTERVAL_MS }),
    ...(settings.mirrorPreload?.length === 0 && { mirrorPreload: ['ALL'] }),
  };
}

export function* historyClashes(
  { mirrorIntervalMs }: Settings,
  lacksLogin: boolean,
): Generator<string> {
  if (lacksLogin)
    yield 'The history holds what the service account reads. Set ASM_USERNAME and ASM_PASSWORD, or leave GATEWAY_HISTORY_URL out.';
  if (mirrorIntervalMs === 0)
    yield 'GATEWAY_HISTORY_URL needs the mirror, which GATEWAY_MIRROR_INTERVAL_MS=0 turns off. Leave one of them out.';
}
