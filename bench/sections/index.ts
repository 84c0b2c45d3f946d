import type { Options } from '../options.js';
import type { Target } from '../report/targets.js';
import { burst } from './burst.js';
import { cache } from './cache.js';
import { exportGrowth } from './export.js';
import { latency } from './latency.js';
import { paging } from './paging.js';
import { soak } from './soak.js';
import type { Stage } from './stage.js';
import { stalls } from './stalls.js';
import { stress } from './stress.js';
import { throughput } from './throughput.js';

interface Section {
  /** Whether it compares the contenders. The others start what they need. */
  usesField?: true;
  run(options: Options, stage: Stage): Promise<Target[]>;
}

export const SECTIONS: Record<string, Section> = {
  // First, because its load also warms the contenders for the sections that follow.
  throughput: { usesField: true, run: throughput },
  latency: { usesField: true, run: latency },
  burst: { run: burst },
  export: { run: exportGrowth },
  paging: { run: paging },
  stalls: { run: stalls },
  soak: { run: soak },
  stress: { run: stress },
  cache: { run: cache },
};
