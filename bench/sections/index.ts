import type { Options } from '../options.js';
import type { Target } from '../report/targets.js';
import { burst } from './burst.js';
import { cache } from './cache.js';
import { exportGrowth } from './export.js';
import { latency, otherWorkloads } from './latency.js';
import { paging } from './paging.js';
import { soak } from './soak.js';
import type { Stage } from './stage.js';
import { stalls } from './stalls.js';
import { throughput } from './throughput.js';

interface Section {
  targets: number[];
  /** Whether it compares the contenders. The others start what they need. */
  usesField?: true;
  run(options: Options, stage: Stage): Promise<Target[]>;
}

export const SECTIONS: Record<string, Section> = {
  // First, because its load also warms the contenders for the sections that follow.
  throughput: { targets: [3], usesField: true, run: throughput },
  latency: { targets: [1, 2], usesField: true, run: latency },
  workloads: { targets: [], usesField: true, run: otherWorkloads },
  burst: { targets: [4], run: burst },
  export: { targets: [5], run: exportGrowth },
  paging: { targets: [6], run: paging },
  stalls: { targets: [7], run: stalls },
  soak: { targets: [8], run: soak },
  cache: { targets: [], run: cache },
};
