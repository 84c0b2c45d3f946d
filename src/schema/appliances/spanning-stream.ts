import type { Row } from '../../asm/wire/value.js';
import type { RankedRow } from '../../query/order.js';
import { across } from './across.js';
import type { Member, SpanningList } from './spanning-list.js';

/** One appliance's stream, with the chunk of it that is in hand. */
class Source<Item> {
  items: readonly Item[] = [];
  taken = 0;
  isDone = false;

  constructor(
    readonly member: Member,
    private readonly chunks: AsyncGenerator<Item[]>,
  ) {}

  get head(): Item | undefined {
    return this.items[this.taken];
  }

  async advance(): Promise<this> {
    const { done = false, value } = await this.chunks.next();
    this.items = value ?? [];
    this.taken = 0;
    this.isDone = done;
    return this;
  }

  /** `across` names the appliance in an error. With only one to ask, `ASM_UNSUPPORTED` fails too. */
  refill(): Promise<unknown> {
    return across([this.member.context], () => this.advance());
  }

  /** It does not wait for a read in flight, so that one's failure is told while another is slow. */
  close(): void {
    this.chunks.return(undefined).catch(() => undefined);
  }
}

/** All begin at once, so that an appliance which is down fails an export before its first row. */
async function* streaming<Item>(
  list: SpanningList,
  open: (member: Member) => AsyncGenerator<Item[]>,
  join: (sources: Source<Item>[]) => AsyncGenerator<Row[]>,
): AsyncGenerator<Row[]> {
  const opened: Source<Item>[] = [];
  try {
    const sources = await list.ask(list.members, (member) => {
      const source = new Source(member, open(member));
      opened.push(source);
      return source.advance();
    });
    yield* join(sources);
  } finally {
    for (const source of opened) source.close();
  }
}

async function* chained(list: SpanningList, sources: Source<Row>[]): AsyncGenerator<Row[]> {
  for (const source of sources) {
    for (; !source.isDone; await source.refill())
      yield source.items.map((row) => list.marked(source.member.key, row));
  }
}

async function* merged(list: SpanningList, all: Source<RankedRow>[]): AsyncGenerator<Row[]> {
  const earlier = (a: Source<RankedRow>, b: Source<RankedRow>) =>
    a.head && b.head && list.compare(a.head, a.member.key, b.head, b.member.key) > 0 ? b : a;
  for (let sources = all; sources.length > 0; ) {
    const rows: Row[] = [];
    // Which row comes next is known only while every source shows one.
    while (sources.every(({ head }) => head)) {
      const source = sources.reduce(earlier);
      rows.push(list.marked(source.member.key, (source.head as RankedRow).row));
      source.taken += 1;
    }
    await list.context.pace.spend(rows.length);
    // Even without rows it is a sign of progress, on which the caller renews its budgets.
    yield rows;
    await Promise.all(sources.filter(({ head }) => !head).map((source) => source.refill()));
    sources = sources.filter(({ isDone }) => !isDone);
  }
}

/** All rows in order, holding one chunk of each appliance. */
export const spanningStream = (list: SpanningList): AsyncGenerator<Row[]> =>
  list.isChained
    ? streaming(
        list,
        ({ listing }) => listing.stream(),
        (sources) => chained(list, sources),
      )
    : streaming(
        list,
        ({ listing }) => listing.ranked(),
        (sources) => merged(list, sources),
      );
