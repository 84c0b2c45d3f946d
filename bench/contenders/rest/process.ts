import { inTurn, type Load, runLoad } from '../../measure/load.js';
import { announceReady, answerCalls } from '../../processes/answer-calls.mjs';
import { FIRST_WINDOW, type Question, type Subjects } from '../../workloads.js';
import { nestedByHand } from './by-hand.js';
import { RestClient } from './client.js';
import { floor, nested, type Script } from './floor.js';

const SCRIPTS = {
  Floor: floor,
  'Floor, reading ahead': (asm: RestClient) => ({ nested: () => nested(asm, FIRST_WINDOW, true) }),
  'Field by field': (asm: RestClient) => ({ nested: () => nestedByHand(asm) }),
};

export type ScriptName = keyof typeof SCRIPTS;

let script: Partial<Script>;

function answer(question: Question) {
  const ask = script[question];
  if (!ask) throw new Error(`It has no answer to ${question}.`);
  return ask();
}

const methods = {
  async start(name: ScriptName, url: string, subjects: Subjects) {
    script = SCRIPTS[name](await RestClient.logIn(url), subjects);
  },
  answer,
  // Timed in here, so that these contenders pay for no second hop.
  run: (questions: readonly Question[], load: Load) =>
    runLoad(() => inTurn(questions, answer), load),
};

export type ScriptMethods = typeof methods;

answerCalls(methods);
announceReady();
