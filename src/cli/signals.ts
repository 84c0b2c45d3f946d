import { isatty } from 'node:tty';
import { toError } from '../base/errors.js';
import type { Runtime } from '../engine/runtime.js';

/** Time for the last lines of the log, whose reader may have stalled. */
const FLUSH_MS = 1000;

/** Stops cleanly on the first SIGTERM or SIGINT. A second one ends the process at once. */
export function stopOnSignal(stop: () => Promise<void>): void {
  const signals = ['SIGTERM', 'SIGINT'];
  const handle = () => {
    for (const signal of signals) process.off(signal, handle);
    void stop().finally(() => setTimeout(() => process.exit(), FLUSH_MS).unref());
  };
  for (const signal of signals) process.on(signal, handle);
}

let isReloadDue = false;
let onHangup = (): void => {
  isReloadDue = true;
};

/** Keeps SIGHUP from ending the process, unless it has its old meaning: the terminal has closed. */
export function holdHangups(): void {
  const terminals = [0, 1, 2].filter(isatty);
  process.on('SIGHUP', function handle() {
    if (terminals.every(isatty)) return onHangup();
    process.off('SIGHUP', handle);
    process.kill(process.pid, 'SIGHUP');
  });
}

/** A SIGHUP that came during the start counts too: the files may have been read before it. */
export function reloadOnSignal(reload: () => unknown): void {
  onHangup = reload;
  if (isReloadDue) reload();
}

export function backUpOnSignal({ history, log }: Runtime): void {
  if (!history) return;
  process.on('SIGUSR2', () =>
    history.archive.backUp().then(
      (file) => log.info({ file }, 'history backed up'),
      (error) => log.error({ reason: toError(error).message }, 'history not backed up'),
    ),
  );
}
