import type { AsmClient } from '../asm/client.js';
import { type Chunk, Collection, type ListSpec } from '../asm/collection.js';
import type { FairQueue } from '../asm/http/fair-queue.js';
import type { Resource } from '../asm/model/resource.js';
import type { Row } from '../asm/wire/value.js';
import { sleep } from '../base/abort.js';

const LOOK_AGAIN_MS = 20;

/** Lets the calls of all refreshes go one at a time, and only while no caller's call is waiting. */
export class BackgroundLane {
  #last: Promise<unknown> = Promise.resolve();

  constructor(private readonly queue: FairQueue) {}

  /** A refresh that a caller has come to wait for is no longer in the background. */
  run<Result>(
    call: () => Promise<Result>,
    isAwaited: () => boolean,
    signal: AbortSignal | undefined,
  ): Promise<Result> {
    if (isAwaited()) return call();
    const result = this.#last.then(async () => {
      while (this.queue.queued > 0 && !isAwaited()) await sleep(LOOK_AGAIN_MS, signal);
      return call();
    });
    this.#last = result.then(
      () => undefined,
      () => undefined,
    );
    return result;
  }
}

export class BackgroundCollection extends Collection {
  protected override readonly abridges = true;

  constructor(
    client: AsmClient,
    resource: Resource,
    private readonly lane: BackgroundLane,
    private readonly isAwaited: () => boolean,
  ) {
    super(client, resource);
  }

  override chunk(spec: ListSpec, offset: number, limit: number): Promise<Chunk> {
    return this.#inLane(() => super.chunk(spec, offset, limit));
  }

  override item(id: string): Promise<Row | null> {
    return this.#inLane(() => super.item(id));
  }

  override count(): Promise<number | null> {
    return this.#inLane(() => super.count());
  }

  #inLane<Result>(call: () => Promise<Result>): Promise<Result> {
    return this.lane.run(call, this.isAwaited, this.client.signal);
  }
}
