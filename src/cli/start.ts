import type { Runtime, RuntimeOptions } from '../engine/runtime.js';
import type { Settings } from '../settings/definitions.js';

// The schema and the server take a second to load, which help and a wrong setting need not wait for.

export const openRuntime = async (settings: Settings, options?: RuntimeOptions) =>
  new (await import('../engine/runtime.js')).Runtime(settings, options);

export const listen = async (runtime: Runtime, reread?: () => Settings) =>
  (await import('../server/listen.js')).listen(runtime, reread);
