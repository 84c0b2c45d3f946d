import { RestClient } from '../contenders/rest/client.js';
import { floor, type Script } from '../contenders/rest/floor.js';
import type { Appliance } from '../simulator/start.js';

/** Reads the simulator directly, for answers to hold the gateway to. */
export async function readDirectly<Value>(
  appliance: Appliance,
  read: (script: Script, asm: RestClient) => Promise<Value>,
): Promise<Value> {
  const asm = await RestClient.logIn(appliance.url);
  try {
    return await read(floor(asm, appliance), asm);
  } finally {
    await asm.close();
  }
}
