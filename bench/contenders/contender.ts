import type { Load, Timings } from '../measure/load.js';
import type { Child } from '../processes/child.js';
import type { Workload } from '../workloads.js';

export interface Contender {
  name: string;
  child: Child;
  /** In the form that the floor gives, so that answers can be compared. */
  answer(workload: Workload): Promise<unknown>;
  run(workload: Workload, load: Load): Promise<Timings>;
}
