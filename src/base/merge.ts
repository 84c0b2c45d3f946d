/** The values of several streams as they come. None is read ahead by more than one value. */
export async function* merged<Value>(
  streams: readonly AsyncIterator<Value>[],
): AsyncGenerator<Value> {
  // A race among all would leave a reaction on each quiet stream for every value of another.
  const ready: [AsyncIterator<Value>, Promise<IteratorResult<Value>>][] = [];
  let wake: (() => void) | undefined;
  const pull = (stream: AsyncIterator<Value>) => {
    const step = stream.next();
    const arrive = () => {
      ready.push([stream, step]);
      wake?.();
    };
    step.then(arrive, arrive);
  };
  streams.forEach(pull);
  for (let open = streams.length; open > 0; ) {
    const [stream, step] = ready.shift() ?? [];
    if (!stream || !step) {
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
      continue;
    }
    const result = await step;
    if (result.done) open -= 1;
    else {
      yield result.value;
      pull(stream);
    }
  }
}
