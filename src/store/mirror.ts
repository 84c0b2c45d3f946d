import type { AsmClient } from '../asm/client.js';
import type { Resource } from '../asm/model/resource.js';
import { complianceReports } from '../asm/resources/compliance.js';
import { devices } from '../asm/resources/device.js';
import { firmwareRepositories } from '../asm/resources/firmware.js';
import { ENTITIES } from '../asm/resources/index.js';
import type { Touch, Touched } from '../asm/touch.js';
import { closedDown } from '../base/errors.js';
import { remember } from '../base/remember.js';
import { MirrorMemory } from './mirror-memory.js';
import { doesNotFit, type Host, MirroredList } from './mirrored-list.js';
import type { Snapshot } from './snapshot.js';
import type { ListKey } from './source.js';
import type { OldVersions } from './versions.js';

export type MirrorOptions = Omit<
  Host,
  'makeRoom' | 'chunkShare' | 'forget' | 'onCommit' | 'keeper'
>;

/** Keeps the fullest form of each list beyond the process. */
export interface Keeper {
  readonly isFollowing: boolean;
  committed(resource: Resource, snapshot: Snapshot): void;
  failed(resource: Resource, error: Error): void;
  /** Told of a write by this process, whose answer waits for it. */
  written(touched: Touched): Promise<void>;
}

/** Whatever the setting says, the mirror leaves the rest of the heap to requests. */
export const MIRROR_HEAP_SHARE = 0.4;

/** So many pages and look-ups of one list, within the maximum age, show that it is needed. */
const PARTS_TO_A_LIST = 20;

const MIRRORED = new Set([...ENTITIES.filter(({ listed }) => listed), complianceReports]);

const nameOf = ({ resource, full }: ListKey) => (full ? `full ${resource.name}` : resource.name);

const fullest = (resource: Resource): ListKey => ({
  resource,
  full: resource.abridged !== undefined,
});

const isUnderWay = ({ reading, restore }: MirroredList) => Boolean(reading ?? restore);

const isFullest = ({ resource, full }: ListKey) => full === fullest(resource).full;

/** A compliance report follows from its device and from the repositories. */
function withReports(touch: Touch): Touch[] {
  if (touch.resource === devices) return [touch, { ...touch, resource: complianceReports }];
  return touch.resource === firmwareRepositories
    ? [touch, { resource: complianceReports }]
    : [touch];
}

/** The lists that the service account reads, kept and refreshed in the background. */
export class Mirror {
  readonly oldVersions: OldVersions;
  keeper: Keeper | undefined;
  readonly #lists = new Map<string, MirroredList>();
  readonly #tooLargeUntil = new Map<string, number>();
  readonly #parts = new Map<string, { count: number; since: number }>();
  readonly #host: Host;
  #isClosed = false;

  constructor(
    private readonly options: MirrorOptions,
    memory = new MirrorMemory(options.maxBytes),
  ) {
    memory.mirrors.add(this);
    this.oldVersions = memory.oldVersions;
    this.#host = {
      ...options,
      makeRoom: () => memory.makeRoom(),
      chunkShare: () => memory.chunkShare,
      forget: (list) => this.#lists.delete(nameOf(list)),
      onReading: (list, error) => this.#noteReading(list, error),
      onCommit: (list, snapshot) => {
        if (isFullest(list)) this.keeper?.committed(list.resource, snapshot);
      },
      keeper: () => this.keeper,
    };
    options.appliance.writeListeners.add((touched, isAnswered) =>
      Promise.all([
        !isAnswered && this.keeper?.written(touched),
        this.invalidate(touched, isAnswered),
      ]),
    );
  }

  get lists(): MirroredList[] {
    return [...this.#lists.values()];
  }

  get isReading(): boolean {
    return this.lists.some(({ reading }) => reading);
  }

  get bytes(): number {
    return this.lists.reduce((sum, list) => sum + list.bytes, 0);
  }

  serves({ session }: AsmClient): boolean {
    return session.account.owner === 'service';
  }

  /** Makes the lists that are never dropped. Each has yet to `begin`. */
  preload(resources: readonly Resource[]): MirroredList[] {
    const lists = this.#isClosed ? [] : resources.map((resource) => this.listToFollow(resource));
    for (const list of lists) list.isPreloaded = true;
    return lists;
  }

  /** Once there are full rows, they answer for listed ones too. */
  find(key: ListKey): MirroredList | undefined {
    const full = this.#lists.get(nameOf(fullest(key.resource)));
    const own = this.#lists.get(nameOf(key));
    return full?.snapshot || (!own && full?.isPreloaded && isUnderWay(full)) ? full : own;
  }

  /** Makes the list if need be. Nothing for one that cannot be mirrored, or lately did not fit. */
  open(key: ListKey): MirroredList | undefined {
    const fits = Date.now() >= (this.#tooLargeUntil.get(nameOf(key)) ?? 0);
    if (this.#isClosed || !fits || !MIRRORED.has(key.resource)) return undefined;
    return this.find(key) ?? this.#list(key);
  }

  /** Told of a part of a list that was read live. A list that is asked for often enough is loaded. */
  notePart(key: ListKey, wasAll: boolean): void {
    const name = nameOf(key);
    const now = Date.now();
    const known = this.find(key);
    if (known) {
      known.usedAt = now;
      return;
    }
    if (now - (this.#parts.get(name)?.since ?? now) > this.options.maxAgeMs)
      this.#parts.delete(name);
    const parts = remember(this.#parts, name, () => ({ count: 0, since: now }));
    parts.count += 1;
    const hasListed = this.#lists.has(nameOf({ ...key, full: false }));
    if (!wasAll && !hasListed && parts.count < this.#partsToLoad(key.resource)) return;
    this.#parts.delete(name);
    this.open(key)?.read();
  }

  /** It is loaded even if it lately did not fit, so that a subscriber gets the reason. */
  listToFollow(resource: Resource): MirroredList {
    return this.#list(fullest(resource));
  }

  close(): void {
    this.#isClosed = true;
    const reason = closedDown();
    for (const list of this.lists) list.stop(reason);
  }

  #list(key: ListKey): MirroredList {
    return remember(this.#lists, nameOf(key), () => new MirroredList(key, this.#host));
  }

  /** A list that takes a call for each row is loaded once half as many calls were made live. */
  #partsToLoad(resource: Resource): number {
    const parent = this.options.appliance.capabilities.extensions(resource).below?.parent;
    if (!parent) return PARTS_TO_A_LIST;
    const rows = this.find({ resource: parent, full: false })?.snapshot?.rows;
    return rows ? rows.length / 2 : Number.POSITIVE_INFINITY;
  }

  invalidate(touched: Touched, isAnswered: boolean, lists = this.lists): Promise<unknown> {
    const touches = touched === 'all' ? undefined : touched.flatMap(withReports);
    const rereads: Promise<void>[] = [];
    for (const list of lists.filter((each) => each.snapshot || each.isPreloaded || each.reading)) {
      const ids = touches
        ?.filter(({ resource }) => resource === list.resource)
        .map(({ refId }) => refId);
      if (!ids?.every((id) => id !== undefined)) list.touchAll();
      else if (ids.length > 0) rereads.push(list.touchRows(ids, isAnswered));
    }
    return Promise.all(rereads);
  }

  #noteReading(list: MirroredList, error: Error | undefined): void {
    if (doesNotFit(error))
      this.#tooLargeUntil.set(nameOf(list), Date.now() + this.options.maxAgeMs);
    const listed = list.full ? this.#lists.get(nameOf({ ...list, full: false })) : undefined;
    if (!error && !listed?.reading?.waiters) listed?.stop(new Error('Full rows have replaced it.'));
    if (error && isFullest(list)) this.keeper?.failed(list.resource, error);
    this.options.onReading(list, error);
  }
}
