import { DEFAULT_KEY } from '../../asm/resources/appliance.js';
import { badInput } from '../../base/errors.js';
import type { Cursor } from '../../query/cursor.js';
import { compareValues } from '../../query/order.js';
import { cursorAt, type Entry, type Page, type PageRequest } from '../../query/page.js';
import type { Member, SpanningList } from './spanning-list.js';

/** What one appliance gave towards a page. */
interface Share {
  member: Member;
  page: Page;
}

interface Slot extends Share {
  entry: Entry;
  /** Its place in the share's page. */
  index: number;
}

/** Rows in the direction of travel, and whether there are others beyond and behind them. */
interface Run {
  shares: Share[];
  slots: Slot[];
  hasBeyond: boolean;
  hasBehind: boolean;
}

export interface SpanningPage {
  slots: readonly Slot[];
  hasNext: boolean;
  hasPrevious: boolean;
  /** The sizes of the members whose every row was read. */
  sizes: ReadonlyMap<Member, number>;
  cursorAt(index: number): Cursor | undefined;
}

/** A cursor that names no appliance is from a gateway that had only the one of `ASM_URL`. */
const applianceOf = (cursor: Cursor) => cursor.origin?.appliance ?? DEFAULT_KEY;

function checkAppliances({ keys }: SpanningList, request: PageRequest): void {
  for (const argument of ['after', 'before'] as const) {
    const cursor = request[argument];
    if (cursor && !keys.includes(applianceOf(cursor)))
      throw badInput(
        `The cursor in \`${argument}\` is of an appliance that this request does not ask. Start again.`,
      );
  }
}

const goesOn = ({ page }: Share, backward: boolean) =>
  backward
    ? page.previousId !== null && page.reached !== 'after'
    : page.nextId !== null && page.reached !== 'before';

const hasRowsBehind = ({ page }: Share, backward: boolean) =>
  (backward ? page.nextId : page.previousId) !== null;

function slotsOf(share: Share, backward: boolean): Slot[] {
  const slots = share.page.entries.map((entry, index) => ({ ...share, entry, index }));
  return backward ? slots.reverse() : slots;
}

const runOf = (shares: Share[], slots: Slot[], { size, backward }: PageRequest): Run => ({
  shares,
  slots: slots.slice(0, size),
  hasBeyond: slots.length > size || shares.some((share) => goesOn(share, backward)),
  hasBehind: shares.some((share) => hasRowsBehind(share, backward)),
});

/** Any appliance may hold the next row, so each gives a page from the cursor's rank. */
async function mergedRun(list: SpanningList, request: PageRequest): Promise<Run> {
  const on = (key: string, cursor: Cursor | undefined): Cursor | undefined =>
    cursor && {
      ...cursor,
      position:
        key === applianceOf(cursor) ? cursor.position : (cursor.origin?.positions.get(key) ?? 0),
      tie: compareValues(key, applianceOf(cursor), false),
    };
  const shares = await list.ask(list.members, async (member) => {
    const [after, before] = [on(member.key, request.after), on(member.key, request.before)];
    return { member, page: await member.listing.page({ ...request, after, before }) };
  });
  const direction = request.backward ? -1 : 1;
  const slots = await list.context.pace.sort(
    shares.flatMap((share) => slotsOf(share, request.backward)),
    (a, b) => direction * list.compare(a.entry, a.member.key, b.entry, b.member.key),
  );
  return runOf(shares, slots, request);
}

/** A first page asks all at once. A later one asks its cursor's appliance, and others if that runs out. */
async function chainedRun(list: SpanningList, request: PageRequest): Promise<Run> {
  const { size, backward, after } = request;
  const place = (key: string) => list.keys.indexOf(key);
  const from = after ? place(applianceOf(after)) : 0;
  const isCrossed = request.before && place(applianceOf(request.before)) < from;
  const before = isCrossed ? after : request.before;
  const to = before ? place(applianceOf(before)) : Infinity;

  const read = (members: Member[], wanted: number) =>
    list.ask(members, async (member) => {
      const own = (cursor?: Cursor) =>
        cursor && applianceOf(cursor) === member.key ? cursor : undefined;
      const part = { size: wanted, backward, after: own(after), before: own(before) };
      return { member, page: await member.listing.page(part) };
    });

  const members = backward ? list.members.toReversed() : list.members;
  const inRange = members.filter(({ key }) => place(key) >= from && place(key) <= to);
  const start = backward ? before : after;
  const isAtStart = ({ key }: Member) => start !== undefined && key === applianceOf(start);
  const shares = await read(inRange.filter(isAtStart), size);
  if (!shares.some((share) => goesOn(share, backward))) {
    const others = inRange.filter((member) => !isAtStart(member));
    shares.push(...(await read(others, size - (shares[0]?.page.entries.length ?? 0))));
  }
  const slots = shares.flatMap((share) => slotsOf(share, backward));
  const run = runOf(shares, slots, request);
  if (run.hasBehind) return run;

  const passed = members.filter(({ key }) => (backward ? place(key) > to : place(key) < from));
  const found = await read(passed, 0);
  return { ...run, hasBehind: found.some((share) => goesOn(share, backward)) };
}

/** Where each of the other appliances stands at a row of a merged page, as far as is known. */
function positionsAt(slots: readonly Slot[], index: number, after: Cursor | undefined) {
  const positions = new Map(after?.origin?.positions);
  if (after) positions.set(applianceOf(after), after.position);
  for (const { member, entry } of slots.slice(0, index)) positions.set(member.key, entry.position);
  positions.delete(slots[index]?.member.key ?? '');
  return positions;
}

export async function spanningPage(
  list: SpanningList,
  request: PageRequest,
): Promise<SpanningPage> {
  checkAppliances(list, request);
  const run = await (list.isChained ? chainedRun : mergedRun)(list, request);
  const { backward, after } = request;
  const slots = backward ? run.slots.reverse() : run.slots;
  const whole = run.shares.filter(({ page }) => page.previousId === null && page.nextId === null);
  return {
    slots,
    hasNext: backward ? run.hasBehind : run.hasBeyond,
    hasPrevious: backward ? run.hasBeyond : run.hasBehind,
    sizes: new Map(whole.map(({ member, page }) => [member, page.entries.length])),
    cursorAt(index) {
      const slot = slots[index];
      const own = slot && cursorAt(slot.page, slot.index);
      if (!own) return undefined;
      const positions = list.isChained ? new Map() : positionsAt(slots, index, after);
      return { ...own, origin: { appliance: slot.member.key, positions } };
    },
  };
}
