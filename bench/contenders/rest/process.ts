import { inTurn, type Load, runLoad } from '../../measure/load.js';
import { announceReady, answerCalls } from '../../processes/answer-calls.mjs';
import type { Question, Subjects } from '../../workloads.js';
import { byHand } from './by-hand.js';
import { RestClient } from './client.js';
import { floor, type Script } from './floor.js';

const SCRIPTS = {
  Floor: floor,
  'Floor, reading ahead': (asm: RestClient, subjects: Subjects) => floor(asm, subjects, true),
  'Field by field': byHand,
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
