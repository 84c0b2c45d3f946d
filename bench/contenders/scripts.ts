import { Child } from '../processes/child.js';
import type { Appliance } from '../simulator/start.js';
import type { Contender } from './contender.js';
import type { ScriptMethods, ScriptName } from './rest/process.js';

export const FLOOR: ScriptName = 'Floor';
/** These differ from the floor in how they follow links, which only the nested query has. */
export const NESTED_ONLY: ScriptName[] = ['Floor, reading ahead', 'Field by field'];

/** A contender that calls the REST API itself. */
export async function startScript(name: ScriptName, appliance: Appliance): Promise<Contender> {
  const child = await Child.fromSource(name, new URL('rest/process.ts', import.meta.url));
  const remote = child.remote<ScriptMethods>();
  const { url, deviceId, chassisId } = appliance;
  await remote.start(name, url, { deviceId, chassisId });
  return { name, child, answer: remote.answer, run: remote.run };
}
