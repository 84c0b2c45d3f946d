import type { Resource } from '../asm/model/resource.js';
import type { Row } from '../asm/wire/value.js';
import { heapBytes, heapLimit } from '../base/heap.js';
import type { Settings } from '../settings/definitions.js';
import { MIRROR_HEAP_SHARE } from '../store/mirror.js';
import { REST_FACTOR } from '../store/refresh-plan.js';
import { trim } from '../store/trim.js';
import type { Report } from './report.js';

/** What it takes to read a list, and to keep it. */
export interface ListCost {
  ms: number;
  bytes: number;
}

const LEAST_INTERVAL_MS = 30_000;
const MEGABYTE = 1 << 20;

/** Where a list is abridged, the mirror may need full rows, for which one read by id stands in. */
export function costOf(
  resource: Resource,
  rows: Row[],
  item: Row | null | undefined,
  ms: number,
): ListCost {
  const sizeOf = (row: Row) => heapBytes(trim(resource, row));
  const listed = rows.reduce((sum, row) => sum + sizeOf(row), 0);
  const full = item && resource.abridged ? sizeOf(item) * rows.length : 0;
  return { ms, bytes: Math.max(listed, full) };
}

/** Suggests settings under which the mirror could hold every list. A refresh may hold a list twice. */
export function adviseOnMirror(
  costs: ListCost[],
  { mirrorMaxAgeMs, mirrorMaxBytes }: Pick<Settings, 'mirrorMaxAgeMs' | 'mirrorMaxBytes'>,
  report: Report,
): void {
  const total = (part: keyof ListCost) => costs.reduce((sum, cost) => sum + cost[part], 0);
  const roundUp = (ms: number) =>
    Math.max(1, Math.ceil(ms / LEAST_INTERVAL_MS)) * LEAST_INTERVAL_MS;
  const intervalMs = roundUp(REST_FACTOR * total('ms'));
  // A list is at its oldest just before a refresh ends, and one failed refresh should not use that up.
  const ageMs = roundUp(2 * (intervalMs + total('ms')));
  const megabytes = Math.ceil(total('bytes') / MEGABYTE);
  const age = ageMs > mirrorMaxAgeMs ? ` and GATEWAY_MIRROR_MAX_AGE_MS=${ageMs}` : '';
  report.section('Mirror');
  report.summarise(
    'note',
    `Reading every list took ${(total('ms') / 1000).toFixed(1)} s. For a mirror, set GATEWAY_MIRROR_INTERVAL_MS=${intervalMs}${age}.`,
    total('bytes') <= Math.min(mirrorMaxBytes, MIRROR_HEAP_SHARE * heapLimit())
      ? `It would hold about ${megabytes} MB, which fits GATEWAY_MIRROR_MAX_BYTES.`
      : `It would hold about ${megabytes} MB, so some lists would be read live. To keep all, set GATEWAY_MIRROR_MAX_BYTES=${2 * megabytes * MEGABYTE}, and give Node a heap of ${Math.ceil((2 * megabytes) / MIRROR_HEAP_SHARE)} MB.`,
  );
}
