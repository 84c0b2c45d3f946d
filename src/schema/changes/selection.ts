import type { Resource } from '../../asm/model/resource.js';
import { filterOn, rowTestsOf } from '../../loaders/appliance-filter.js';
import { conjuncts, type FieldCondition } from '../../query/filter.js';
import type { ToldChange } from '../../store/feed.js';
import type { ChangeQuery, ChangeRecord } from '../../store/history/archive.js';
import type { ChangeSelection } from '../../store/history/change-list.js';
import { fromAppliance } from '../appliances/origin.js';
import { readFilter } from '../derive/filters.js';
import { entityChange } from './shape.js';
import { visibleRecord } from './visible.js';

const KINDS = ['ADDED', 'CHANGED', 'REMOVED'] as const;
const MAX_PUSHED_IDS = 1000;
const HIDING_WORK = 4;

/** Narrows a query by a condition, and says whether that leaves nothing of it to test. */
function narrow(query: ChangeQuery, { name, operators, holds }: FieldCondition): boolean {
  const { eq, in: among, gt, gte, lt, lte, isNull } = operators;
  if (name === 'type') query.types = query.types?.filter(holds);
  else if (name === 'kind') query.kinds = (query.kinds ?? KINDS).filter(holds);
  else if (name === 'refId') {
    const ids = query.refIds ?? (eq === undefined ? among : [eq]);
    if (!ids || ids.length > MAX_PUSHED_IDS) return false;
    query.refIds = ids.map(String).filter(holds);
  } else if (name === 'seenAt') {
    const given = (...bounds: unknown[]) => bounds.map(Number).filter(Number.isFinite);
    const from = given(query.seenFrom, eq, gte, Number(gt) + 1);
    const to = given(query.seenTo, eq, lte, Number(lt) - 1);
    if (from.length > 0) query.seenFrom = Math.max(...from);
    if (to.length > 0) query.seenTo = Math.min(...to);
    return among === undefined && isNull !== true;
  } else return false;
  return true;
}

interface Scope {
  appliances: readonly string[];
  logId: string;
  types: readonly Resource[];
  hidden: ReadonlySet<Resource>;
  at: number | undefined;
}

/** Reads a filter. It is tested on what the caller may see, so that it tells of nothing else. */
export function selectionOf(given: unknown) {
  const filter = readFilter(entityChange, given);
  const testOn = rowTestsOf(filter);
  const admits = (appliance: string) => filterOn(appliance, filter) !== undefined;
  function select({ appliances, logId, types, hidden, at }: Scope): ChangeSelection<ToldChange> {
    const visible = types.filter((type) => !hidden.has(type));
    const query = { appliances, types: visible.map(({ name }) => name), seenTo: at };
    const untested = conjuncts(filter).filter((part) =>
      part.kind === 'field'
        ? !narrow(query, part)
        : appliances.some((key) => conjuncts(filterOn(key, part) ?? part).length > 0),
    );
    const reads = Math.max(0, ...appliances.map((key) => testOn(key).reads));
    return {
      query,
      isExact: untested.length === 0 && hidden.size === 0,
      work: 1 + reads + (hidden.size === 0 ? 0 : HIDING_WORK),
      show(record: ChangeRecord) {
        const change = visibleRecord({ ...record, logId }, hidden);
        return change && testOn(change.appliance).holds(change)
          ? fromAppliance(change.appliance, change)
          : undefined;
      },
    };
  }
  return { admits, select };
}
