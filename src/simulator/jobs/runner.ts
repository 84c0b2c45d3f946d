import type { Behaviour } from '../types.js';

/** Takes one step, and says whether more are to come. */
export type JobStep = () => 'running' | 'done';

// `jobStepMs` can change at any time, so a long wait is taken in short pieces.
const MAX_WAIT_MS = 25;

export class JobRunner {
  readonly #jobs = new Map<string, JobStep>();
  #timer: NodeJS.Timeout | undefined;
  #lastStepAt = 0;

  constructor(
    private readonly behaviour: Behaviour,
    private readonly afterStep: () => void,
  ) {}

  /** Replaces any job on the same subject. */
  start(subject: string, step: JobStep): void {
    if (this.#jobs.size === 0) this.#lastStepAt = performance.now();
    this.#jobs.set(subject, step);
    this.#schedule();
  }

  /** A job that shows no progress until its last step. */
  finishAfter(subject: string, steps: number, finish: () => void): void {
    let left = steps;
    this.start(subject, () => {
      if (--left > 0) return 'running';
      finish();
      return 'done';
    });
  }

  advance(steps: number): void {
    for (let taken = 0; taken < steps && this.#jobs.size > 0; taken++) {
      for (const [subject, step] of [...this.#jobs]) {
        if (step() === 'done') this.#jobs.delete(subject);
      }
      this.afterStep();
    }
    this.#lastStepAt = performance.now();
  }

  stop(): void {
    this.#jobs.clear();
    clearTimeout(this.#timer);
  }

  #schedule(): void {
    if (this.#timer || this.#jobs.size === 0) return;
    const wait = Math.min(this.behaviour.jobStepMs ?? MAX_WAIT_MS, MAX_WAIT_MS);
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      const { jobStepMs } = this.behaviour;
      if (jobStepMs !== null && performance.now() - this.#lastStepAt >= jobStepMs) this.advance(1);
      this.#schedule();
    }, wait).unref();
  }
}
