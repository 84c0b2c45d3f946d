const MARKS = { ok: 'ok  ', note: '    ', warning: 'warn', failure: 'FAIL' };

/** Prints findings as they come, since a large estate takes a while. */
export class Report {
  failures = 0;
  warnings = 0;

  section(title: string): void {
    console.log(`\n${title}`);
  }

  add(level: keyof typeof MARKS, finding: string, remedy?: string): void {
    if (level === 'failure') this.failures += 1;
    if (level === 'warning') this.warnings += 1;
    // What the appliance sent must not drive the terminal.
    console.log(
      `  ${MARKS[level]}  ${finding.replace(/\p{Cc}/gu, ' ')}${remedy ? `\n        ${remedy}` : ''}`,
    );
  }

  /** Says nothing if there are no items. */
  list(level: keyof typeof MARKS, label: string, items: Iterable<string>, remedy?: string): void {
    const all = [...items];
    if (all.length > 0) this.add(level, `${label}: ${all.join(', ')}`, remedy);
  }
}
