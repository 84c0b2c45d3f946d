export interface Load {
  clients: number;
  /** No request begins after this, but each client makes at least one. */
  durationMs: number;
}

export interface Timings {
  latenciesMs: number[];
  wallMs: number;
}

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function inTurn<Item>(items: readonly Item[], work: (item: Item) => Promise<unknown>) {
  for (const item of items) await work(item);
}

/** A closed loop: each client sends its next request when it has the answer to the last. */
export async function runLoad(
  request: (client: number) => Promise<unknown>,
  { clients, durationMs }: Load,
): Promise<Timings> {
  const latenciesMs: number[] = [];
  const end = performance.now() + durationMs;
  const loop = async (client: number) => {
    do latenciesMs.push(await timed(() => request(client)));
    while (performance.now() < end);
  };
  const wallMs = await timed(() =>
    Promise.all(Array.from({ length: clients }, (_, client) => loop(client))),
  );
  return { latenciesMs, wallMs };
}
