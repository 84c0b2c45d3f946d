import type { AsmClient } from '../asm/client.js';
import type { Resource } from '../asm/model/resource.js';
import { ENTITIES } from '../asm/resources/index.js';
import { untilAborted } from '../base/abort.js';
import { GatewayError } from '../base/errors.js';
import { remember } from '../base/remember.js';
import { BackgroundLane } from './background.js';
import {
  doesNotFit,
  MirroredList,
  type MirrorOptions,
  type Surroundings,
} from './mirrored-list.js';
import type { RowList } from './row-list.js';

/** So many pages and look-ups of one list, within the greatest age, show that it is needed. */
const PARTS_TO_A_LIST = 20;

const MIRRORED = ENTITIES.filter(({ listed }) => listed);

const keyOf = (resource: Resource, full: boolean) =>
  full && resource.abridged ? `whole ${resource.name}` : resource.name;

/** Keeps the lists that the service account reads, and refreshes them behind the callers' backs. */
export class Mirror {
  readonly #lists = new Map<string, MirroredList>();
  readonly #tooLargeUntil = new Map<string, number>();
  readonly #parts = new Map<string, { count: number; since: number }>();
  readonly #surroundings: Surroundings;
  #isClosed = false;

  constructor(private readonly options: MirrorOptions) {
    this.#surroundings = {
      ...options,
      lane: new BackgroundLane(options.appliance.channel.queue),
      bytesHeld: () => this.lists.reduce((sum, { bytes }) => sum + bytes, 0),
      forget: (list) => this.#lists.delete(keyOf(list.resource, list.full)),
      onReading: (list, error) => {
        if (doesNotFit(error))
          this.#tooLargeUntil.set(keyOf(list.resource, list.full), Date.now() + options.maxAgeMs);
        options.onReading(list, error);
      },
    };
  }

  get lists(): MirroredList[] {
    return [...this.#lists.values()];
  }

  serves({ session }: AsmClient): boolean {
    return session.account.owner === 'service';
  }

  /** The rows, if it has any that this caller can take. Their age is noted for the answer. */
  peek(resource: Resource, full: boolean, { freshness }: AsmClient): RowList | undefined {
    const isGood = (list: MirroredList | undefined) =>
      list?.version && this.#isCurrent(list) && freshness.accepts(list.version.readAt);
    const list = [true, full]
      .map((wanted) => this.#lists.get(keyOf(resource, wanted)))
      .find(isGood);
    if (!list?.version) return undefined;
    list.usedAt = Date.now();
    freshness.note(list.version.readAt);
    return list.version.rows;
  }

  /** For a request that needs all of a list which `peek` did not give. Nothing: read it live. */
  async load(resource: Resource, full: boolean, client: AsmClient): Promise<RowList | undefined> {
    const list = this.#fitting(resource, full);
    // It is only too old for this caller, which is no reason to hurry its refresh.
    if (!list || this.#isCurrent(list)) return undefined;
    list.usedAt = Date.now();
    const running = list.refresh;
    const { generation } = this.options.appliance.reads;
    if (
      running &&
      (running.generation !== generation || !client.freshness.accepts(running.startedAt))
    )
      return undefined;
    const refresh = list.read(client.caller);
    refresh.isAwaited = true;
    try {
      const { rows, readAt } = await untilAborted(refresh.done, client.signal);
      if (running) client.freshness.note(readAt);
      return rows;
    } catch (error) {
      if (doesNotFit(error)) return undefined;
      throw error;
    } finally {
      if (!running) client.calls += refresh.client.calls;
    }
  }

  /** Told of a part of a list that was read live. A list that is asked for often enough is loaded. */
  notePart(resource: Resource, full: boolean, wasAll: boolean): void {
    const key = keyOf(resource, full);
    const now = Date.now();
    if (now - (this.#parts.get(key)?.since ?? now) > this.options.maxAgeMs) this.#parts.delete(key);
    const parts = remember(this.#parts, key, () => ({ count: 0, since: now }));
    parts.count += 1;
    const isNeeded =
      wasAll || parts.count >= PARTS_TO_A_LIST || this.#lists.has(keyOf(resource, false));
    const known = this.#lists.get(key);
    if (known) known.usedAt = now;
    else if (isNeeded) this.#fitting(resource, full)?.read();
    if (this.#lists.has(key)) this.#parts.delete(key);
  }

  /** It is loaded even if it lately did not fit, so that a subscriber gets the reason. */
  listToFollow(resource: Resource): MirroredList {
    return this.#list(resource, true);
  }

  /** Nothing for a list that cannot be mirrored, or lately did not fit. */
  #fitting(resource: Resource, full: boolean): MirroredList | undefined {
    const key = keyOf(resource, full);
    const fits = Date.now() >= (this.#tooLargeUntil.get(key) ?? 0);
    if (this.#isClosed || !fits || !MIRRORED.includes(resource)) return undefined;
    return this.#list(resource, full);
  }

  #list(resource: Resource, full: boolean): MirroredList {
    const key = keyOf(resource, full);
    const isFull = full && resource.abridged !== undefined;
    return remember(this.#lists, key, () => new MirroredList(resource, isFull, this.#surroundings));
  }

  close(): void {
    this.#isClosed = true;
    const reason = new GatewayError('ASM_UNAVAILABLE', 'The gateway is shutting down.');
    for (const list of this.lists) list.stop(reason);
  }

  /** Young enough, and read since the last write. */
  #isCurrent({ version }: MirroredList): boolean {
    const { appliance, maxAgeMs } = this.options;
    return (
      version?.generation === appliance.reads.generation && Date.now() - version.readAt <= maxAgeMs
    );
  }
}
