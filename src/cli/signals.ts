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
