import type { Load, Timings } from '../measure/load.js';
import type { Child } from '../processes/child.js';
import type { Question } from '../workloads.js';

export interface Contender {
  name: string;
  child: Child;
  /** In the form that the floor gives, so that answers can be compared. */
  answer(question: Question): Promise<unknown>;
  /** Asking all the questions, one after another, counts as one request. */
  run(questions: readonly Question[], load: Load): Promise<Timings>;
}
