import { type Load, runLoad } from '../../measure/load.js';
import { announceReady, answerCalls } from '../../processes/answer-calls.mjs';
import type { Workload } from '../../workloads.js';
import { byHand } from './by-hand.js';
import { RestClient } from './client.js';
import { floor, type Script } from './floor.js';

const SCRIPTS = {
  Floor: floor,
  'Floor, reading ahead': (asm: RestClient, deviceId: string) => floor(asm, deviceId, true),
  'Field by field': byHand,
};

export type ScriptName = keyof typeof SCRIPTS;

let script: Script;

const methods = {
  async start(name: ScriptName, url: string, deviceId: string) {
    script = SCRIPTS[name](await RestClient.logIn(url), deviceId);
  },
  answer: (workload: Workload) => script[workload](),
  // Timed in here, so that these contenders pay for no second hop.
  run: (workload: Workload, load: Load) => runLoad(script[workload], load),
};

export type ScriptMethods = typeof methods;

answerCalls(methods);
announceReady();
