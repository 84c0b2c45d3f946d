import { setTimeout as sleep } from 'node:timers/promises';
import type { Child } from '../processes/child.js';
import { progress } from '../report/output.js';

const MB = 1024;
/** A connection breaks a moment before its process is known to have ended. */
const DYING_MS = 2000;

/** The heap on which no request may end the process. */
export const SMALL_HEAP = { mb: MB, env: { NODE_OPTIONS: `--max-old-space-size=${MB}` } };

/** After a failed request: whether the process has ended. Its last words go to standard error. */
export async function hasCrashed(child: Child): Promise<boolean> {
  await sleep(DYING_MS);
  if (!child.isRunning) progress(child.obituary);
  return !child.isRunning;
}
