import { hasCode } from '../../base/errors.js';
import type { SharedLimits } from '../../coordination/coordination.js';
import { ParsePool } from '../wire/parse-pool.js';
import { FairQueue, type Lane } from './fair-queue.js';
import type { Pause } from './pause.js';
import { type HttpReply, type HttpRequest, Transport, type TransportOptions } from './transport.js';

export interface CallEvent {
  method: string;
  collection: string;
  /** Null if ASM gave no answer, and `aborted` if the gateway stopped waiting for one. */
  status: number | 'aborted' | null;
  ms: number;
}

/** What the client reports for logs and metrics. Nothing here names anything in the estate. */
export interface Observer {
  call?(event: CallEvent): void;
  queueWait?(ms: number): void;
  login?(succeeded: boolean): void;
  clockAdjusted?(offsetMs: number): void;
}

export interface ChannelOptions extends TransportOptions {
  maxQueue: number;
  observer: Observer;
  /** Shared with other appliances, and closed by whoever made it. */
  parser?: ParsePool;
}

/** On whose behalf a call is made. */
export interface Sender {
  lane: Lane;
  signal: AbortSignal | undefined;
  onSent(): void;
  onCall?: ((event: CallEvent) => void) | undefined;
  pause?: Pause;
  /** The last word before a write leaves. By rejecting, it keeps it back. */
  confirmWrite?(): Promise<unknown>;
}

/** The Date header has whole seconds and travels with a delay, so small gaps mean nothing. */
const CLOCK_SLACK_MS = 20_000;

/** The one way to the appliance, shared by all users: a queue, connections, and its clock. */
export class Channel {
  readonly queue: FairQueue;
  readonly parser: ParsePool;
  readonly observer: Observer;
  /** How far the appliance's clock is ahead of ours. */
  clockOffsetMs = 0;
  readonly #transport: Transport;
  readonly #ownsParser: boolean;

  constructor(
    options: ChannelOptions,
    private readonly shared?: SharedLimits,
  ) {
    this.queue = new FairQueue(options.maxConcurrency, options.maxQueue);
    this.parser = options.parser ?? new ParsePool();
    this.#ownsParser = !options.parser;
    this.observer = options.observer;
    this.#transport = new Transport(options);
  }

  /**
   * `build` runs once the call has its slot, so that a wait cannot age its signature. A call that
   * is not `interruptible` is a write, and can be cancelled only while it waits.
   */
  async send(
    build: (applianceTime: number) => HttpRequest,
    sender: Sender,
    interruptible: boolean,
  ): Promise<HttpReply> {
    await sender.pause?.sitOut(sender.signal);
    const queuedAt = performance.now();
    const release = await this.queue.acquire(sender.lane, sender.signal);
    let leaveShared: (() => void) | undefined;
    try {
      if (this.shared) leaveShared = await this.shared.takeSlot(sender.signal);
      this.observer.queueWait?.(performance.now() - queuedAt);
      if (!interruptible) await sender.confirmWrite?.();
      sender.pause?.check();
      const request = build(Date.now() + this.clockOffsetMs);
      sender.onSent();
      const reply = await this.#observe(request, sender, interruptible);
      sender.pause?.note(reply);
      return reply;
    } finally {
      leaveShared?.();
      release();
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.#transport.close(), this.#ownsParser && this.parser.close()]);
  }

  async #observe(request: HttpRequest, sender: Sender, interruptible: boolean): Promise<HttpReply> {
    const startedAt = performance.now();
    const signal = interruptible ? sender.signal : undefined;
    let status: CallEvent['status'] = null;
    try {
      const reply = await this.#transport.send(request, signal);
      status = reply.status;
      this.#followClock(reply);
      return reply;
    } catch (error) {
      // A deadline that passes while ASM is silent is no such case.
      if (signal?.aborted && !hasCode(error, 'LIMIT_EXCEEDED')) status = 'aborted';
      throw error;
    } finally {
      const collection = request.target.split(/[/?]/, 4)[3] ?? '';
      const ms = performance.now() - startedAt;
      const event = { method: request.method, collection, status, ms };
      this.observer.call?.(event);
      sender.onCall?.(event);
    }
  }

  #followClock(reply: HttpReply): void {
    const offsetMs = Date.parse(reply.headers.date ?? '') - reply.receivedAt;
    if (!(Math.abs(offsetMs - this.clockOffsetMs) > CLOCK_SLACK_MS)) return;
    this.clockOffsetMs = offsetMs;
    this.observer.clockAdjusted?.(offsetMs);
  }
}
