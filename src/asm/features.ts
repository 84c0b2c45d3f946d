import { hasCode, hasStatus } from '../base/errors.js';
import { probeOf } from './absence.js';
import type { AsmClient } from './client.js';
import type { Resource } from './model/resource.js';
import { FEATURE_LIST, type Feature } from './product.js';
import { devices } from './resources/device.js';
import { answerRow } from './wire/lists.js';
import { unwrapScalar } from './wire/value.js';

/** Logs in if need be, since only that shows what the appliance is. */
export async function productOf(client: AsmClient) {
  return client.appliance.sessions.product ?? (await client.login()).product;
}

export async function requireFeature(client: AsmClient, feature: Feature): Promise<void> {
  (await productOf(client)).require(feature);
}

/** False for a list that this appliance is known to lack. */
export const canHave = (client: AsmClient, resource: Resource) =>
  client.appliance.capabilities.has(resource);

async function answersAt(client: AsmClient, collection: string): Promise<boolean> {
  try {
    await client.get(collection, probeOf(collection).query);
  } catch (error) {
    if (hasCode(error, 'ASM_UNSUPPORTED')) return false;
    // What a role may not read is there all the same.
    if (!hasStatus(error, 403)) throw error;
  }
  return true;
}

/** Fails unless the appliance answers a small call now. A refusal of the role counts as an answer. */
export async function requireAnswer(client: AsmClient): Promise<void> {
  try {
    await client.readExactly(probeOf(devices.path));
  } catch (error) {
    if (!hasStatus(error, 403)) throw error;
  }
}

/** What the appliance has. It is asked about what only some releases have. */
export async function supportedFeatures(client: AsmClient): Promise<Feature[]> {
  const product = await productOf(client);
  const has = await Promise.all(
    FEATURE_LIST.map(([name, feature]) =>
      'askPowerFlexAt' in feature && product.mayLack(feature.askPowerFlexAt)
        ? answersAt(client, feature.askPowerFlexAt)
        : product.has(name),
    ),
  );
  return FEATURE_LIST.filter((_, index) => has[index]).map(([name]) => name);
}

/** Null where the appliance has no way to tell. */
export async function readRelease(
  client: AsmClient,
): Promise<Record<'version' | 'build', string | null> | null> {
  if (!(await productOf(client)).has('VERSION')) return null;
  try {
    const status = answerRow((await client.get('/corelcm/status')).document);
    const read = (name: string) => String(unwrapScalar(status[name]) ?? '') || null;
    return { version: read('clusterVersion'), build: read('clusterBuild') };
  } catch (error) {
    if (hasStatus(error, 404)) return null;
    throw error;
  }
}
