import type { Resource } from '../../asm/model/resource.js';
import { fieldsOnPath, OMITTED } from '../../store/change-values.js';
import type { ToldChange } from '../../store/feed.js';
import type { ValueChange } from '../../store/history/archive.js';
import { sourcesBehind } from '../hidden.js';
import { resourceOf } from './shape.js';

type Hidden = ReadonlySet<Resource>;

const fieldOf = ({ path }: ValueChange) => path.split(/[.[]/, 1)[0];

/** Leaves out the fields and values that a role hides, and so a change to nothing else. */
export function visibleChange(change: ToldChange, hidden: Hidden): ToldChange | undefined {
  if (hidden.size === 0) return change;
  const resource = resourceOf(change);
  const isShown = (...field: Parameters<typeof sourcesBehind>) =>
    !sourcesBehind(...field).some((source) => hidden.has(source));
  const values = change.values.filter(({ path }) =>
    fieldsOnPath(resource, path).every(({ shape, name }) => isShown(shape, name)),
  );
  // The mirror's feed names a list of parts whichever of their values differ.
  const goesByValues = !change.batch && values.at(-1)?.path !== OMITTED;
  const differsOnlyInHidden = (name: string) =>
    goesByValues &&
    change.values.some((value) => fieldOf(value) === name) &&
    !values.some((value) => fieldOf(value) === name);
  const fields = change.fields.filter(
    (name) => isShown(resource, name) && !differsOnlyInHidden(name),
  );
  return change.kind === 'CHANGED' && fields.length === 0
    ? undefined
    : { ...change, fields, values };
}

/** The same for the log, where volatile fields alone would show that a hidden one has changed. */
export function visibleRecord(record: ToldChange, hidden: Hidden): ToldChange | undefined {
  const change = visibleChange(record, hidden);
  if (change?.kind !== 'CHANGED' || change.fields.length === record.fields.length) return change;
  const { fields } = resourceOf(change);
  return change.fields.every((name) => fields[name]?.isVolatile) ? undefined : change;
}
