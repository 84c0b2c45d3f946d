import { type ChildProcess, spawn } from 'node:child_process';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import type { probe } from './probe.mjs';

export type Remote<Methods> = {
  [Name in keyof Methods]: Methods[Name] extends (...args: infer Args) => infer Value
    ? (...args: Args) => Promise<Awaited<Value>>
    : never;
};

export interface LastWords {
  totalMs: number;
  /** From the first HTTP call on, which leaves out loading the program. */
  workMs: number;
  peakRssBytes: number;
}

interface Reply {
  id: number;
  value?: unknown;
  error?: string;
}

interface ChildOptions {
  env?: Record<string, string>;
  cwd?: string;
}

const PROBE = new URL('probe.mjs', import.meta.url).href;
const READY_ID = 0;
const GRACE_MS = 10_000;
const running = new Set<Child>();

/** A Node process with the probe in it. */
export class Child {
  readonly probe = this.remote<typeof probe>();
  readonly stdout: Readable;
  readonly #process: ChildProcess;
  readonly #closed: Promise<number | null>;
  readonly #lastWords: Promise<string>;
  readonly #waiting = new Map<number, (reply: Reply) => void>();
  #lastId = READY_ID;
  #stderr = '';

  constructor(
    readonly name: string,
    nodeArgs: string[],
    { env, cwd }: ChildOptions = {},
  ) {
    this.#process = spawn(process.execPath, ['--import', PROBE, ...nodeArgs], {
      cwd,
      // Nothing is inherited, so no setting of the shell can point a child at an appliance.
      env: { NODE_ENV: 'production', ...env },
      stdio: ['ignore', 'pipe', 'pipe', 'ipc', 'pipe'],
    });
    this.stdout = this.#process.stdout as Readable;
    this.#lastWords = text(this.#process.stdio[4] as Readable).catch(() => '');
    this.#process.stderr?.on('data', (chunk) => this.#noteProblem(String(chunk)));
    this.#process.on('error', (error) => this.#noteProblem(error.message));
    this.#process.on('message', (reply: Reply) => this.#waiting.get(reply.id)?.(reply));
    running.add(this);
    this.#closed = new Promise((resolve) =>
      this.#process.once('close', (code) => {
        running.delete(this);
        for (const [id, settle] of this.#waiting) settle({ id, error: this.obituary });
        resolve(code);
      }),
    );
  }

  /** Runs a TypeScript file that calls `announceReady`. */
  static async fromSource(name: string, file: URL, nodeFlags: string[] = []): Promise<Child> {
    const loader = ['--import', import.meta.resolve('tsx')];
    const child = new Child(name, [...nodeFlags, ...loader, fileURLToPath(file)]);
    child.stdout.resume();
    await child.#replyTo(READY_ID);
    return child;
  }

  get isRunning(): boolean {
    return this.#process.exitCode === null && this.#process.signalCode === null;
  }

  get obituary(): string {
    const { exitCode, signalCode } = this.#process;
    return `${this.name} ended (${exitCode ?? signalCode}). ${this.#stderr}`.trim();
  }

  /** The functions that the child gave to `answerCalls`. */
  remote<Methods>(): Remote<Methods> {
    const call = (method: string, args: unknown[]) => {
      if (!this.isRunning) return Promise.reject(new Error(this.obituary));
      const id = ++this.#lastId;
      this.#process.send({ id, method, args });
      return this.#replyTo(id);
    };
    return new Proxy({} as Remote<Methods>, {
      get:
        (_, method: string) =>
        (...args: unknown[]) =>
          call(method, args),
    });
  }

  /** Waits for a child that ends by itself. */
  async finished(): Promise<LastWords> {
    if ((await this.#closed) !== 0) throw new Error(this.obituary);
    return JSON.parse(await this.#lastWords);
  }

  /** SIGTERM comes first, because a CPU profile is written only on a clean exit. */
  async stop(): Promise<void> {
    this.stdout.resume();
    this.#process.kill('SIGTERM');
    const timer = setTimeout(() => this.#process.kill('SIGKILL'), GRACE_MS);
    await this.#closed;
    clearTimeout(timer);
  }

  #noteProblem(message: string): void {
    this.#stderr = (this.#stderr + message).slice(-2000);
  }

  #replyTo(id: number): Promise<unknown> {
    return new Promise((resolve, reject) =>
      this.#waiting.set(id, ({ value, error }) => {
        this.#waiting.delete(id);
        if (error === undefined) resolve(value);
        else reject(new Error(`${this.name}: ${error}`));
      }),
    );
  }
}

export async function stopChildren(spared: Child[] = []): Promise<void> {
  await Promise.all(
    [...running].filter((child) => !spared.includes(child)).map((child) => child.stop()),
  );
}
