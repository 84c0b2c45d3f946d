import type { Cause } from '../../base/errors.js';

export interface Failure {
  code: string;
  cause?: Cause;
}

/** The kinds of error that one request met, for its log line, the metrics and its spans. */
export class Failures {
  readonly codes = new Set<string>();
  readonly causes = new Set<Cause>();
  /** Its client left while there was work to do. That is no failure. */
  wasCancelled = false;

  add({ code, cause }: Failure): void {
    if (cause === 'CANCELLED') {
      this.wasCancelled = true;
      return;
    }
    this.codes.add(code);
    if (cause) this.causes.add(cause);
  }

  get kinds(): Failure[] {
    return [...this.codes].flatMap((code): Failure[] =>
      code === 'ASM_UNAVAILABLE' ? [...this.causes].map((cause) => ({ code, cause })) : [{ code }],
    );
  }
}
