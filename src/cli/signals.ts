/** Stops cleanly on the first SIGTERM or SIGINT. A second one ends the process at once. */
export function stopOnSignal(stop: () => Promise<void>): void {
  const signals = ['SIGTERM', 'SIGINT'];
  const handle = () => {
    for (const signal of signals) process.off(signal, handle);
    void stop();
  };
  for (const signal of signals) process.on(signal, handle);
}
