/**
 * Lets the harness call these functions through `Child.remote`.
 * @param {Record<string, (...args: never[]) => unknown>} methods
 */
export function answerCalls(methods) {
  process.on('message', async (message) => {
    const { id, method, args } = /** @type {{ id: number, method: string, args: never[] }} */ (
      message
    );
    // Several sets of methods can share the channel.
    const run = methods[method];
    if (!run) return;
    try {
      process.send?.({ id, value: await run(...args) });
    } catch (error) {
      process.send?.({ id, error: error instanceof Error ? error.message : String(error) });
    }
  });
}

/** Tells the harness that calls will now be answered, and keeps the process alive for them. */
export function announceReady() {
  process.channel?.ref();
  process.send?.({ id: 0 });
}
