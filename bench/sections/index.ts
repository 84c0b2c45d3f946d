import type { Options } from '../options.js';
import type { Target } from '../report/targets.js';
import { appliances } from './appliances.js';
import { burst } from './burst.js';
import { exportGrowth } from './export.js';
import { history } from './history.js';
import { latency } from './latency.js';
import { mirrorMemory } from './mirror-memory.js';
import { mirrorThroughput } from './mirror-throughput.js';
import { paging } from './paging.js';
import { record } from './record.js';
import { redis } from './redis.js';
import { refreshMemory } from './refresh-memory.js';
import { roles } from './roles.js';
import { soak } from './soak.js';
import type { Stage } from './stage.js';
import { stalls } from './stalls.js';
import { stress } from './stress.js';
import { subscribers } from './subscribers.js';
import { throughput } from './throughput.js';
import { visit } from './visit.js';
import { writes } from './writes.js';

interface Section {
  /** Whether it compares the contenders. The others start what they need. */
  usesField?: true;
  run(options: Options, stage: Stage): Promise<Target[]>;
}

export const SECTIONS: Record<string, Section> = {
  // First, because its load also warms the contenders for the sections that follow.
  throughput: { usesField: true, run: throughput },
  latency: { usesField: true, run: latency },
  visit: { run: visit },
  mirror: { run: mirrorThroughput },
  roles: { run: roles },
  writes: { run: writes },
  memory: { run: mirrorMemory },
  refreshes: { run: refreshMemory },
  history: { run: history },
  appliances: { run: appliances },
  redis: { run: redis },
  stress: { run: stress },
  subscribers: { run: subscribers },
  burst: { run: burst },
  stalls: { run: stalls },
  export: { run: exportGrowth },
  paging: { run: paging },
  record: { run: record },
  soak: { run: soak },
};
