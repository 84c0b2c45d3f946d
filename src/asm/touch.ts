import type { Resource } from './model/resource.js';
import { complianceReports } from './resources/compliance.js';
import { ENTITIES } from './resources/index.js';

/** A row that a write may have changed or, without `refId`, any row of a list. */
export interface Touch {
  resource: Resource;
  refId?: string;
}

export type Touched = readonly Touch[] | 'all';

const RESOURCES: readonly Resource[] = [...ENTITIES, complianceReports];

/** Redis keeps many of these texts, so a longer one names its lists in place of their rows. */
const MAX_TEXT_LENGTH = 16_000;

/** As text for other replicas: `[["Device", "an-id"], ["Server"]]`. */
export function encodeTouched(touched: Touched): string {
  if (touched === 'all') return JSON.stringify(touched);
  const text = JSON.stringify(
    touched.map(({ resource: { name }, refId }) => (refId === undefined ? [name] : [name, refId])),
  );
  if (text.length <= MAX_TEXT_LENGTH) return text;
  const lists = new Set(touched.map(({ resource }) => resource.name));
  return JSON.stringify([...lists].map((name) => [name]));
}

function decodeTouch(entry: unknown): Touch | undefined {
  const [name, refId]: unknown[] = Array.isArray(entry) ? entry : [];
  const resource = RESOURCES.find((known) => known.name === name);
  return resource && (typeof refId === 'string' ? { resource, refId } : { resource });
}

/** A later version may say what this one cannot read, which then means everything. */
export function decodeTouched(text = ''): Touched {
  try {
    const entries: unknown = JSON.parse(text);
    if (!Array.isArray(entries)) return 'all';
    const touches = entries.map(decodeTouch);
    return touches.every((touch) => touch !== undefined) ? touches : 'all';
  } catch {
    return 'all';
  }
}
