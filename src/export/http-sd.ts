import type { WholeFormat } from './encoder.js';
import { labelsOf, sameLabels } from './labels.js';
import { byName, snakeCase } from './names.js';
import { splitSubject } from './subject.js';

/** Targets for Prometheus's HTTP service discovery. */
export const httpSd: WholeFormat = {
  mediaType: 'application/json',
  ending: 'json',
  draft({ columns }) {
    const { subjectOf, others } = splitSubject(columns, 'target');
    const labels = byName(others, ({ name }) => `__meta_asm_${snakeCase(name)}`);
    const groups = new Set<string>();
    return {
      add(row) {
        const group = JSON.stringify({
          targets: [subjectOf(row)],
          labels: Object.fromEntries(labelsOf(row, labels)),
        });
        if (groups.has(group)) throw sameLabels(group);
        groups.add(group);
        return group.length;
      },
      finish: () => `[${[...groups].join(',\n')}]\n`,
    };
  },
};
