import { isDeepStrictEqual } from 'node:util';
import { sharedController, waitAtMost } from '../base/abort.js';
import type { Runtime } from '../engine/runtime.js';
import type { Webhook } from '../settings/config.js';
import { preloadedResources } from '../settings/mirror.js';
import type { History } from '../store/history/history.js';
import { LogReader } from './log-reader.js';
import { type WebhookMetrics, webhookMetrics } from './metrics.js';
import { Receiver } from './receiver.js';
import { Watchdog, type Watched } from './watchdog.js';

/** A cursor is given this long to be saved. If it is not, an event is sent again. */
const CLOSE_WAIT_MS = 2000;

/** One webhook at work. */
class Delivery {
  readonly #stopper = sharedController();
  readonly #watching: Promise<unknown>;
  #readerStopper = new AbortController();

  constructor(
    readonly receiver: Receiver,
    private readonly history: History,
    watched: readonly Watched[],
    /** Each reader waits for the last to end, so that two never share a cursor. */
    private reading: Promise<unknown>,
  ) {
    this.#watching = Promise.all(
      watched.map((each) => new Watchdog(receiver, each, this.#stopper.signal).run()),
    );
    this.restart();
  }

  /** Gives up what is under way and, in the leader, goes on from the stored cursor. */
  restart(): void {
    const { history } = this;
    this.#readerStopper.abort();
    if (!history.isLeader) return;
    this.#readerStopper = new AbortController();
    const reader = new LogReader(this.receiver, history, this.#readerStopper.signal);
    this.reading = this.reading.then(() => reader.run());
  }

  update(webhook: Webhook): void {
    const before = this.receiver.webhook;
    if (
      isDeepStrictEqual(before.definition, webhook.definition) &&
      isDeepStrictEqual(before.endpoint, webhook.endpoint)
    )
      return;
    this.receiver.webhook = webhook;
    this.restart();
  }

  async stop(): Promise<void> {
    this.#stopper.abort();
    this.#readerStopper.abort();
    await Promise.all([this.#watching, this.reading]);
  }
}

/** Runs the config file's webhooks, each by itself. */
export class Webhooks {
  readonly #deliveries = new Map<string, Delivery>();
  readonly #metrics: WebhookMetrics;
  readonly #watched: Watched[];
  #stopped: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly runtime: Runtime,
    private readonly history: History,
  ) {
    const { estates, settings, metrics } = runtime;
    const recorded = preloadedResources(settings).filter(({ listed }) => listed);
    this.#watched = estates.map((estate) => ({
      estate,
      history,
      recorded,
      maxAgeMs: settings.mirrorMaxAgeMs,
    }));
    this.#metrics = webhookMetrics(metrics.registry, () =>
      [...this.#deliveries.values()].map(({ receiver }) => receiver),
    );
    history.on('role', () => {
      for (const delivery of this.#deliveries.values()) delivery.restart();
    });
    runtime.beforeClose.add(() => this.#close());
    this.use(runtime.config.webhooks);
  }

  /** A webhook that has not changed goes on undisturbed. */
  use(webhooks: readonly Webhook[]): void {
    for (const [name, delivery] of this.#deliveries) {
      if (webhooks.some((webhook) => webhook.name === name)) continue;
      this.#deliveries.delete(name);
      this.#stopped = Promise.all([this.#stopped, delivery.stop()]);
    }
    for (const webhook of webhooks) {
      const running = this.#deliveries.get(webhook.name);
      if (running) running.update(webhook);
      else {
        const receiver = new Receiver(webhook, this.runtime.log, this.#metrics);
        this.#deliveries.set(
          webhook.name,
          new Delivery(receiver, this.history, this.#watched, this.#stopped),
        );
      }
    }
  }

  async #close(): Promise<void> {
    this.use([]);
    await waitAtMost(CLOSE_WAIT_MS, this.#stopped);
  }
}
