import type { Report } from './report.js';
import type { Trial } from './trial.js';

const COPES = 'Answers stay right, but the gateway must read whole lists.';

export async function checkPaging(trial: Trial, report: Report): Promise<void> {
  const ids = trial.idsOf(trial.rows);
  if (ids.length < 3)
    return report.add('note', 'Paging and the total-count header: not proven, with so few rows.');
  const middle = ids.length >> 1;
  const [head, inner] = [await trial.page([], 0, 2), await trial.page([], middle, 1)];
  if (head === 'refused' || inner === 'refused')
    return report.add('warning', 'It refuses offset or limit.', COPES);
  const [headIds, [innerId]] = [trial.idsOf(head.rows), trial.idsOf(inner.rows)];

  if (
    headIds[0] !== ids[0] ||
    headIds[1] !== ids[1] ||
    (innerId !== ids[middle] && innerId !== ids[0])
  ) {
    report.add(
      'warning',
      'Its default order changed between calls.',
      'Give orderBy whenever you follow cursors.',
    );
  } else if (innerId === ids[0]) report.add('warning', 'It ignores offset.', COPES);
  else if (head.rows.length > 2) report.add('warning', 'It ignores limit.', COPES);
  else report.add('ok', 'Paging: offset and limit work, and the order held between calls.');

  if (head.total === null) report.add('note', 'No total-count header.');
  else if (head.total === ids.length) report.add('ok', 'The total-count header is right.');
  else
    report.add(
      'warning',
      `The total-count header says ${head.total}, but the scan found ${ids.length}.`,
    );
}
