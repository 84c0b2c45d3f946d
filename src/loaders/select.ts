import type { Row } from '../asm/wire/value.js';
import { andThen, type MaybePromise } from '../base/maybe-promise.js';
import { onceFor } from '../base/remember.js';
import { joinTests, type RowTest, rowTestOf } from '../query/filter.js';
import type { Filter, Link } from './link.js';
import type { Loaders } from './loaders.js';

/** Testing a field costs a part of what it does to answer with it. */
const WORK_PER_READ = 0.25;

function without(rows: Row[], others: Row[]): Row[] {
  const gone = new Set(others);
  return rows.filter((row) => !gone.has(row));
}

function tested(rows: Row[], { holds, reads }: RowTest, { pace }: Loaders): MaybePromise<Row[]> {
  if (reads === 0) return holds({}) ? rows : [];
  const found: Row[] = [];
  const testing = pace.each(rows, reads * WORK_PER_READ, (row) => {
    if (holds(row)) found.push(row);
  });
  return andThen(testing, () => found);
}

const rowsAt = (end: Row | Row[] | null) => (Array.isArray(end) ? end : end ? [end] : []);

async function through(
  join: Link['follow'],
  rows: Row[],
  condition: Filter,
  loaders: Loaders,
): Promise<Row[]> {
  const linked = await loaders.followAll(join, rows);
  // Many rows may lead to one long list, which is then gone through once.
  const ends = [...new Set(linked)];
  const targets = new Set<Row>();
  await loaders.pace.each(ends, 1, (end) => {
    for (const row of rowsAt(end)) targets.add(row);
  });
  const hits = new Set(await select([...targets], condition, loaders));
  const goodEnds = new Set<unknown>();
  await loaders.pace.each(ends, 1, (end) => {
    if (rowsAt(end).some((row) => hits.has(row))) goodEnds.add(end);
  });
  return rows.filter((_, index) => goodEnds.has(linked[index]));
}

/** What needs no link is tested first, so that links are followed only for rows that hang on them. */
const stepsOf = onceFor(({ kind, parts }: Extract<Filter, { parts: unknown }>) => ({
  test: joinTests(
    kind,
    parts.flatMap((part) => rowTestOf(part) ?? []),
  ),
  linked: parts.filter((part) => !rowTestOf(part)),
}));

async function withLinks(rows: Row[], filter: Filter, loaders: Loaders): Promise<Row[]> {
  if (filter.kind === 'link') return through(filter.link.follow, rows, filter.condition, loaders);
  if (filter.kind === 'part') return through(filter.partsOf, rows, filter.condition, loaders);
  if (filter.kind === 'not') return without(rows, await select(rows, filter.part, loaders));
  if (filter.kind === 'field') return select(rows, filter, loaders);
  const { test, linked } = stepsOf(filter);
  const passed = await tested(rows, test, loaders);
  let open = filter.kind === 'and' ? passed : without(rows, passed);
  for (const part of linked) {
    if (open.length === 0) break;
    const found = await select(open, part, loaders);
    open = filter.kind === 'and' ? found : without(open, found);
  }
  return filter.kind === 'and' ? open : without(rows, open);
}

/** The rows that meet a filter, in their order. Each link is followed for all of them in one batch. */
export function select(rows: Row[], filter: Filter, loaders: Loaders): MaybePromise<Row[]> {
  if (rows.length === 0) return rows;
  const test = rowTestOf(filter);
  return test ? tested(rows, test, loaders) : withLinks(rows, filter, loaders);
}
