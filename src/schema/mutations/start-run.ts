import { deployments } from '../../asm/resources/deployment.js';
import type { Row } from '../../asm/wire/value.js';
import { type Phase, Runs } from '../../asm/workflows/runs.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import type { Tools } from './declare/mutation.js';
import type { Written } from './declare/payloads.js';
import { type EditInput, edit } from './declare/writes.js';

/** An edit of a deployment that sets work going, which its status may be slow to show. */
export function startRun(
  input: EditInput,
  tools: Tools,
  mark: (deployment: Row, phase: Phase) => MaybePromise<void>,
): Promise<Written> {
  const runs = Runs.of(tools.client.appliance);
  const change = (deployment: Row) => mark(deployment, runs.phaseOf(deployment));
  return edit(deployments, input, tools, change, {
    onSent: (sent, reply) => runs.begin(sent, reply),
  });
}
