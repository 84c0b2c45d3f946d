import type { SimulatorCall } from '../types.js';

export class CallLog {
  calls: SimulatorCall[] = [];
  count = 0;
  peakInFlight = 0;
  #inFlight = 0;

  constructor(private readonly keepsCalls: boolean) {}

  /** Returns the function that marks the call as no longer in flight; it may be called twice. */
  begin(call: SimulatorCall): () => void {
    if (this.keepsCalls) this.calls.push(call);
    this.count++;
    this.peakInFlight = Math.max(this.peakInFlight, ++this.#inFlight);
    let ended = false;
    return () => {
      if (!ended) this.#inFlight--;
      ended = true;
    };
  }

  reset(): void {
    this.calls = [];
    this.count = 0;
    this.peakInFlight = 0;
  }
}
