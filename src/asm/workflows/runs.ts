import { LRUCache } from 'lru-cache';
import { atMost } from '../../base/bounded.js';
import type { Appliance } from '../appliance.js';
import { flag, readOrNull } from '../model/fields.js';
import { idOf } from '../model/resource.js';
import { componentsIn, deployments, isAtWork } from '../resources/deployment.js';
import { asList, type Row } from '../wire/value.js';

/**
 * ASM's status can lag the PUT that starts a run, and its flags can outlast the run.
 * - `starting`: we began a run, and the status does not show it yet.
 * - `unsure`: its flags are up and it was changed recently, so someone else may have begun one.
 */
export type Phase = 'running' | 'starting' | 'unsure' | 'idle';

/** How long a status is taken to lag at most. Wrongly ruling out a teardown costs the most. */
const LAG_MS = { retry: 2 * 60_000, teardown: 15 * 60_000 };

interface Start {
  status: string | null;
  progress: string;
  hadFlags: boolean;
  /** The reply to the write showed it at work, though later reads may lag behind that. */
  wasTaken: boolean;
}

export const isRaised = (row: Row, name: string) => readOrNull(flag(name, ''), row) === true;

/** A teardown that has succeeded leaves no marked component behind. */
export const asksForTeardown = (deployment: Row) =>
  isRaised(deployment, 'teardown') &&
  (componentsIn(deployment).length === 0 ||
    componentsIn(deployment).some((part) => isRaised(part, 'teardown')));

const asksForWork = (deployment: Row) =>
  isRaised(deployment, 'retry') || asksForTeardown(deployment);

const { status, updatedAt, finishedAt } = deployments.fields;
const lagOf = (deployment: Row) => LAG_MS[asksForTeardown(deployment) ? 'teardown' : 'retry'];
const progressOf = (deployment: Row) =>
  `${asList(deployment.jobDetails).length} ${asList(deployment.deploymentDevice).length} ${readOrNull(finishedAt, deployment)}`;

/** What this process has seen of the runs of an appliance's deployments. */
export class Runs {
  static readonly #all = new WeakMap<Appliance, Runs>();

  static of(appliance: Appliance): Runs {
    const runs = Runs.#all.get(appliance) ?? new Runs(appliance);
    Runs.#all.set(appliance, runs);
    return runs;
  }

  readonly #starts = new LRUCache<string, Start>(atMost(10_000));
  /** Deployments seen running, whose next final status therefore ends that run. */
  readonly #running = new LRUCache<string, { isTeardown: boolean }>({
    ...atMost(10_000),
    ttl: LAG_MS.teardown,
  });
  /** Each deployment's `updatedAt` when its run was seen to end. */
  readonly #ends = new LRUCache<string, { at: number | null }>(atMost(10_000));

  private constructor(private readonly appliance: Appliance) {}

  /** Notes a write that starts a run. `sent` is the deployment with the status that it had before. */
  begin(sent: Row, reply: Row | null): void {
    const id = idOf(deployments, sent);
    const start = {
      status: readOrNull(status, sent),
      progress: progressOf(sent),
      hadFlags: reply !== null && asksForWork(reply),
      wasTaken: reply !== null && isAtWork(reply),
    };
    this.#running.delete(id);
    this.#starts.set(id, start, { ttl: lagOf(sent) });
  }

  phaseOf(deployment: Row): Phase {
    const id = idOf(deployments, deployment);
    if (isAtWork(deployment)) {
      this.#starts.delete(id);
      this.#running.set(id, { isTeardown: asksForTeardown(deployment) });
      return 'running';
    }
    const start = this.#starts.get(id);
    if (start && !this.#isOver(start, deployment)) return 'starting';
    const changedAt = readOrNull(updatedAt, deployment);
    // The end of another kind of run says nothing of a teardown that has been asked for since.
    const isSeenToEnd = start || this.#running.get(id)?.isTeardown === asksForTeardown(deployment);
    if (isSeenToEnd) this.#ends.set(id, { at: changedAt });
    this.#starts.delete(id);
    this.#running.delete(id);
    if (!asksForWork(deployment) || this.#ends.get(id)?.at === changedAt) return 'idle';
    const age = Date.now() + this.appliance.channel.clockOffsetMs - (changedAt ?? 0);
    return age < lagOf(deployment) ? 'unsure' : 'idle';
  }

  /** Whether a run began and ended between two reads. */
  #isOver(start: Start, deployment: Row): boolean {
    if (readOrNull(status, deployment) !== start.status) return true;
    const hasFlags = asksForWork(deployment);
    start.hadFlags ||= hasFlags;
    const hasMoved = progressOf(deployment) !== start.progress;
    return hasFlags ? start.wasTaken && hasMoved : start.hadFlags || hasMoved;
  }
}
