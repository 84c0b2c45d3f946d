import type { ExportFormat } from './encoder.js';

export const json: ExportFormat = {
  mediaType: 'application/json; charset=utf-8',
  // Only `end` closes the array.
  cutMark: '\nEXPORT INCOMPLETE',
  open() {
    let count = 0;
    let header = '[';
    return {
      write({ rows }) {
        const lines = rows.map((row) => `${count++ === 0 ? '' : ','}\n${JSON.stringify(row)}`);
        const text = header + lines.join('');
        header = '';
        return text;
      },
      end: () => `${header}\n]\n`,
    };
  },
};
