import type { Appliance } from '../../asm/appliance.js';
import type { Resource } from '../../asm/model/resource.js';
import { ASM, POWERFLEX, POWERFLEX_3 } from '../../asm/product.js';
import type { Touched } from '../../asm/touch.js';
import { untilAborted } from '../../base/abort.js';
import { toError } from '../../base/errors.js';
import type { Keeper, Mirror } from '../mirror.js';
import { doesNotFit, type MirroredList } from '../mirrored-list.js';
import { Alarm } from '../refresh-plan.js';
import type { RowList } from '../row-list.js';
import type { Snapshot } from '../snapshot.js';
import type { ListState } from './archive.js';
import type { History } from './history.js';
import { readStoredList } from './stored-list.js';
import { WriteJournal } from './write-journal.js';

const POLL_MS = 500;
/** Requests wait no longer than this for a store that does not answer at start. */
const OPENING_MS = 5000;
const PRODUCTS = [ASM, POWERFLEX_3, POWERFLEX];

const rowSizeOf = ({ resource }: MirroredList) =>
  resource.abridged?.fullRowBytes ?? resource.rowBytes;

/**
 * Ties a mirror to the history. At start it restores the preloaded lists. After that, the leader
 * sends its readings to the recorder, and a follower takes its lists from the store.
 */
export class HistoryLink implements Keeper {
  #canFollow = true;
  #wasLeader = false;
  #lists: readonly MirroredList[] = [];
  /** What each list last took from the store. The next time, only what differs from `rows` is read. */
  readonly #taken = new Map<Resource, { state: ListState; rows: RowList | undefined }>();
  /** A reading begun before this process took the lead may be older than what another recorded. */
  #recordsFrom = 0;
  #notedProduct: string | undefined;
  #isClosed = false;
  readonly #journal: WriteJournal;
  readonly #poller = new Alarm(() => void this.#poll());

  constructor(
    private readonly key: string,
    private readonly history: History,
    private readonly mirror: Mirror,
    private readonly appliance: Appliance,
  ) {
    this.#journal = new WriteJournal(key, history);
  }

  get isFollowing(): boolean {
    return this.history.role === 'follower' && this.#canFollow;
  }

  /** Settles once requests can be served: each list that the store has then waits for it. */
  async start(lists: readonly MirroredList[]): Promise<void> {
    const { history } = this;
    this.#lists = lists.toSorted((one, other) => rowSizeOf(one) - rowSizeOf(other));
    const stored = await untilAborted(this.#open(), AbortSignal.timeout(OPENING_MS)).catch(
      (error) => {
        // A store that is known to fail has been reported already.
        if (!history.failure) this.#reportNotRestored(error);
        return undefined;
      },
    );
    if (this.#isClosed) return;
    this.#wasLeader = history.isLeader;
    history.on('role', this.#changeRole);
    for (const list of this.#lists) {
      const state = stored?.states.get(list.resource.name);
      if (!stored || !state) continue;
      const missed = stored.writes.filter(({ certainFrom }) => certainFrom > state.readAt);
      let restoring: Promise<void> | undefined;
      list.restore = () => (restoring ??= this.#restore(list, state, missed));
    }
    void this.#restoreInTurn();
  }

  committed(resource: Resource, snapshot: Snapshot): void {
    if (this.#taken.get(resource)?.state.readAt !== snapshot.readAt) this.#taken.delete(resource);
    // A clock that has been set back must not stop the recording.
    if (snapshot.readAt < this.#recordsFrom && this.#recordsFrom <= Date.now()) return;
    if (this.history.isLeader) this.#noteProduct();
    this.history.recorderOf(this.key).record(resource, snapshot);
  }

  failed(resource: Resource, error: Error): void {
    this.history.recorderOf(this.key).noteFailure(resource, error);
  }

  written(touched: Touched): Promise<void> {
    return this.#journal.add(touched);
  }

  close(): void {
    this.#isClosed = true;
    this.#poller.clear();
    this.history.off('role', this.#changeRole);
  }

  async #open() {
    await this.history.opened;
    const states = await this.#readStates();
    await this.#recallProduct();
    const oldest = Math.min(Date.now(), ...[...states.values()].map(({ readAt }) => readAt));
    return { states, writes: await this.#journal.news(oldest) };
  }

  async #readStates(): Promise<Map<string, ListState>> {
    const states = await this.history.archive.lists();
    const own = states.filter(({ appliance }) => appliance === this.key);
    return new Map(own.map((state) => [state.type, state]));
  }

  /** ASM is read only after the disk, so that its replies do not compete with that for the CPU. */
  async #restoreInTurn(): Promise<void> {
    for (const list of this.#lists) {
      if (!this.appliance.capabilities.has(list.resource))
        list.stop(new Error('The product lacks it.'));
      else if (!list.restore) list.begin();
    }
    const stored = this.#lists.filter(({ restore }) => restore);
    for (const list of stored) await list.restore?.();
    for (const list of stored) list.begin();
    await this.#poll();
  }

  async #restore(list: MirroredList, state: ListState, missed: readonly { touched: Touched }[]) {
    const isRestored = await this.#take(list, state).catch((error) => {
      if (this.mirror.lists.includes(list)) this.#reportNotRestored(error, list.resource);
      return false;
    });
    const { resource, snapshot } = list;
    if (isRestored && snapshot && this.history.isLeader) {
      this.history.recorderOf(this.key).startFrom(resource, snapshot, state);
      this.#taken.delete(resource);
    }
    for (const { touched } of isRestored ? missed : [])
      void this.mirror.invalidate(touched, true, [list]);
    list.restore = undefined;
  }

  #reportNotRestored(error: unknown, resource?: Resource): void {
    if (this.#isClosed) return;
    const what = { appliance: this.key, ...(resource && { type: resource.name }) };
    this.history.emit('notRestored', what, toError(error));
  }

  async #take(list: MirroredList, state: ListState): Promise<boolean> {
    const { resource } = list;
    const last = this.#taken.get(resource);
    if (last?.state.revision === state.revision && last.state.readAt === state.readAt) return false;
    const base = last?.rows && { rows: last.rows, revision: last.state.revision };
    let rows = base?.revision === state.revision ? base.rows : undefined;
    try {
      const isTaken = await list.take({
        readAt: state.readAt,
        rows: async (pace) =>
          (rows ??= await readStoredList(
            this.history.archive,
            state,
            resource,
            state.revision,
            pace,
            base ? { base } : {},
          )),
      });
      if (isTaken) this.#taken.set(resource, { state, rows });
      return isTaken;
    } catch (error) {
      if (!doesNotFit(error)) throw error;
      this.#taken.set(resource, { state, rows: undefined });
      return false;
    }
  }

  async #poll(): Promise<void> {
    if (this.#isClosed) return;
    try {
      const { role } = this.history;
      if (role !== 'none') await this.#journal.flush();
      if (role === 'leader') await this.#hearFollowers();
      if (role === 'follower') await this.#follow();
      this.#canFollow = true;
    } catch (error) {
      if (this.isFollowing && !this.history.failure) this.#reportNotRestored(error);
      this.#canFollow = false;
    }
    if (!this.#isClosed) this.#poller.set(Date.now() + POLL_MS);
  }

  async #follow(): Promise<void> {
    const states = await this.#readStates();
    for (const list of this.#lists) {
      const state = states.get(list.resource.name);
      if (!state || this.history.isLeader) continue;
      if (!this.appliance.sessions.product) await this.#recallProduct();
      await this.#take(list, state);
    }
  }

  /** With Redis, the leader has heard of their writes already. */
  async #hearFollowers(): Promise<void> {
    if (this.appliance.coordination.limits) return;
    for (const { touched } of await this.#journal.news()) this.appliance.invalidate(touched);
  }

  readonly #changeRole = (): void => {
    const { isLeader } = this.history;
    if (isLeader || !this.#wasLeader) this.#recordsFrom = Date.now();
    this.#wasLeader = isLeader;
    if (!isLeader) return;
    this.#taken.clear();
    for (const list of this.#lists) void this.#readAsLeader(list);
  };

  async #readAsLeader(list: MirroredList): Promise<void> {
    await list.restore?.();
    await list.reading?.done.catch(() => undefined);
    if (this.mirror.lists.includes(list)) list.read();
  }

  get #productNote(): string {
    return `product ${this.key}`;
  }

  /** Only a login shows the product, and many links depend on it. */
  async #recallProduct(): Promise<void> {
    const name = await this.history.archive.note(this.#productNote);
    this.appliance.sessions.rememberedProduct = PRODUCTS.find((each) => each.name === name);
  }

  #noteProduct(): void {
    const name = this.appliance.sessions.product?.name;
    if (!name || name === this.#notedProduct) return;
    this.#notedProduct = name;
    this.history.archive.setNote(this.#productNote, name).catch(() => {
      this.#notedProduct = undefined;
    });
  }
}
