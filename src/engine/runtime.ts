import { type Logger, pino } from 'pino';
import { DEFAULT_KEY } from '../asm/resources/appliance.js';
import { unavailable } from '../base/errors.js';
import type { Coordination, Records } from '../coordination/coordination.js';
import { appliancesOf } from '../settings/appliances.js';
import type { Config } from '../settings/config.js';
import type { Settings } from '../settings/definitions.js';
import { preloadedResources } from '../settings/mirror.js';
import type { History } from '../store/history/history.js';
import { type Authenticate, Callers } from './access/callers.js';
import { LoginThrottle } from './access/login-throttle.js';
import { LoginTokens } from './access/login-tokens.js';
import { Logouts } from './access/logouts.js';
import { KeptAnswers } from './answers/kept-answers.js';
import { Commons } from './commons.js';
import { loadConfig } from './config.js';
import { openCoordination, scopeOf } from './coordination.js';
import { Estate } from './estate.js';
import { Executor } from './executor/executor.js';
import { keepHistory, openHistory } from './history.js';
import { Quotas } from './limits/quotas.js';
import { Unread } from './limits/unread.js';
import { PersistedOperations } from './operation/persisted.js';
import type { Lifetime } from './request/lifetime.js';
import { addEstateGauges } from './telemetry/estate-gauges.js';
import { LogSink, type LogStream } from './telemetry/log-sink.js';
import { createMetrics, type Metrics } from './telemetry/metrics.js';

export interface RuntimeOptions {
  /** In place of the one that the settings name. */
  loadedConfig?: Config | undefined;
  /** Takes each log line. Default: standard output. */
  logStream?: LogStream | undefined;
  /** A login of your own. With it, there is no anonymous access. */
  authenticate?: Authenticate | undefined;
  /** The appliance is the built-in simulator: say so, and let anyone on loopback write. */
  isDemo?: boolean;
}

const IDEMPOTENCY_KEY_MS = 24 * 60 * 60_000;

/** An error, so that a subscriber cannot take the end of its stream for the end of the job. */
export const shuttingDown = () =>
  unavailable('SHUTDOWN', 'The gateway is shutting down. Subscribe again.');

/** What all requests to one gateway share. */
export class Runtime {
  readonly isDemo: boolean;
  readonly logSink: LogSink;
  readonly log: Logger;
  /** Stays on when the log is turned down to warnings or errors. */
  readonly auditLog: Logger;
  readonly coordination: Coordination;
  readonly history: History | undefined;
  /** In the order of the config file. */
  readonly estates: readonly Estate[];
  readonly loginTokens: LoginTokens;
  readonly logouts: Logouts;
  readonly idempotencyKeys: Records;
  /** A reload replaces them. */
  callers: Callers;
  /** A reload replaces it. */
  config: Config;
  readonly throttle: LoginThrottle;
  readonly quotas: Quotas;
  readonly persisted: PersistedOperations | undefined;
  readonly executor: Executor;
  readonly keptAnswers: KeptAnswers | undefined;
  readonly unread: Unread;
  /** The requests that are not yet answered in full. */
  readonly requests = new Set<object>();
  readonly subscriptions = new Set<Lifetime>();
  /** One for each stream and WebSocket, to run when `callers` has been replaced. */
  readonly tokenChecks = new Set<() => void>();
  /** Run at shutdown, to stop what depends on the runtime, such as webhooks. */
  readonly beforeClose = new Set<() => Promise<void>>();
  isDraining = false;

  readonly metrics: Metrics;
  readonly #commons: Commons;

  constructor(
    /** A reload replaces them. */
    public settings: Settings,
    { logStream, authenticate, isDemo = false, loadedConfig }: RuntimeOptions = {},
  ) {
    this.config = loadedConfig ?? loadConfig(settings);
    const { logLevel } = settings;
    const appliances = appliancesOf(settings, this.config);
    const isLabelled = appliances.some(({ key }) => key !== DEFAULT_KEY);
    const metrics = createMetrics(
      {
        lostLogLines: () => this.logSink.lostLines,
        keptAnswerBytes: () => this.keptAnswers?.bytes ?? 0,
        unreadBytes: () => this.unread.bytes,
      },
      isLabelled,
    );
    this.metrics = metrics;
    this.isDemo = isDemo;
    this.logSink = new LogSink(logStream);
    this.log = pino(
      { level: logLevel, base: null, timestamp: pino.stdTimeFunctions.isoTime },
      this.logSink,
    );
    this.auditLog = this.log.child(
      { audit: true },
      { level: logLevel === 'silent' ? 'silent' : 'info' },
    );
    this.persisted = settings.persistedOperations
      ? new PersistedOperations(settings.persistedOperations)
      : undefined;
    const coordination = openCoordination(settings, appliances, this.log, metrics.registry);
    this.coordination = coordination;
    this.history = openHistory(settings, appliances);
    const commons = new Commons(settings, appliances);
    this.#commons = commons;
    this.estates = appliances.map(
      (own) =>
        new Estate(own.key, own.settings, {
          commons,
          coordination: coordination.of(scopeOf(own)),
          log: this.log,
          metrics,
          history: this.history,
          label: isLabelled ? { appliance: own.key } : {},
        }),
    );
    addEstateGauges(metrics.registry, this.estates, commons);
    this.loginTokens = new LoginTokens(
      settings.sessionSecret,
      settings.sessionTtlSeconds,
      new Map(this.estates.map(({ key, appliance }) => [key, appliance.options.origin])),
    );
    this.callers = new Callers(settings, this.config, this.loginTokens, {
      authenticate,
      isDemo,
      log: this.log,
    });
    this.throttle = new LoginThrottle(settings, coordination.limits);
    this.executor = new Executor(settings.compile);
    this.quotas = new Quotas(settings, coordination.limits);
    this.logouts = new Logouts(coordination.invalidations, settings.sessionTtlSeconds * 1000);
    this.idempotencyKeys = coordination.records({
      ttlMs: IDEMPOTENCY_KEY_MS,
      maxCount: settings.maxIdempotencyKeys,
      maxBytes: settings.maxIdempotencyBytes,
    });
    coordination.invalidations.listen({ onLogout: (logout) => this.logouts.note(logout) });
    if (settings.mirrorIntervalMs > 0 && settings.mirrorAnswersMaxBytes > 0)
      this.keptAnswers = new KeptAnswers(settings.mirrorAnswersMaxBytes);
    this.unread = new Unread(settings);
    if (this.history) keepHistory(this.history, this);
    coordination.open();
    for (const estate of this.estates) estate.preload(preloadedResources(settings));
  }

  /** Hears what other replicas have done, and gives the estates on which a write may have been missed. */
  async catchUp(): Promise<Estate[]> {
    const { estates, coordination } = this;
    for (const { started } of estates) if (started) await started;
    if (!coordination.limits) return [];
    const sources = estates.map(({ appliance }) => appliance.coordination.invalidations);
    // Logouts arrive through the gateway's own coordination, not an appliance's.
    if (!sources.includes(coordination.invalidations)) sources.push(coordination.invalidations);
    const areSure = await Promise.all(sources.map((source) => source.catchUp()));
    return estates.filter((_, index) => !areSure[index]);
  }

  async close(): Promise<void> {
    for (const stop of this.beforeClose) await stop();
    await Promise.all(this.estates.map((estate) => estate.close()));
    await this.#commons.parser.close();
    await this.history?.close();
    await this.coordination.close();
  }
}
