import type { Row } from '../asm/wire/value.js';
import { badInput } from '../base/errors.js';
import { type Column, valueAt } from './columns.js';
import { textOf } from './labels.js';

/** For a format whose first column names what a row is about, such as a host. */
export function splitSubject([first, ...others]: Column[], what: string) {
  if (!first || first.depth > 0)
    throw badInput(
      `The first column is the ${what}, and cannot be a list. Put another first, or name the list in \`rows\`.`,
    );
  const subjectOf = (row: Row): string => {
    const text = textOf(valueAt(row, first.path));
    if (text.trim()) return text;
    throw badInput(
      `A row has no \`${first.name}\`, which as the first column is the ${what}. Add a filter that leaves such rows out, or put another column first.`,
    );
  };
  return { subjectOf, others };
}
