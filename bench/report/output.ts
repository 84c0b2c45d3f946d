export type Line = Record<string, string | number>;

export const figure = (value: number) =>
  value.toLocaleString('en-US', {
    maximumFractionDigits: value >= 100 ? 0 : value >= 10 ? 1 : 2,
  });

export const percent = (share: number) => `${Math.round(share * 100)}%`;
export const megabytes = (bytes: number) => bytes / 1e6;
export const range = (values: number[]) =>
  `${figure(Math.min(...values))}–${figure(Math.max(...values))}`;

/** Goes to standard error, which leaves standard output as Markdown. */
export const progress = (message: string) => console.error(`… ${message}`);

export const paragraph = (text: string) => console.log(`${text}\n`);

/** The keys of the lines are the columns. */
export function printTable(title: string, note: string, lines: Line[]): void {
  const columns = [...new Set(lines.flatMap(Object.keys))];
  const cell = (value: string | number = '') => (typeof value === 'number' ? figure(value) : value);
  const isNumeric = (column: string) =>
    lines.every((line) => /^[\d.,%–]*$/.test(cell(line[column])));
  const rows = [
    columns,
    columns.map((column) => (isNumeric(column) ? '---:' : '---')),
    ...lines.map((line) => columns.map((column) => cell(line[column]))),
  ];
  paragraph(`### ${title}`);
  if (note) paragraph(note);
  paragraph(rows.map((row) => `| ${row.join(' | ')} |`).join('\n'));
}

/** As in `3 answered, 1 LIMIT_EXCEEDED`. */
export const tally = (words: string[]) =>
  [...new Set(words)]
    .map((word) => `${figure(words.filter((other) => other === word).length)} ${word}`)
    .join(', ');

/** Puts a column in front of some lines, with `label` in the first of them. */
export const labelled = (column: string, label: string, lines: Line[]): Line[] =>
  lines.map((line, index) => ({ [column]: index === 0 ? label : '', ...line }));
