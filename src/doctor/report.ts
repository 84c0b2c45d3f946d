const MARKS = { ok: 'ok  ', note: '    ', warning: 'warn', failure: 'FAIL' };

const CLEAR_LINE = '\x1b[2K';

type Level = keyof typeof MARKS;

export interface ReportOutput {
  isTTY?: boolean;
  write(text: string): unknown;
}

/** Prints findings as they come, since a large estate takes a while. Unless `verbose`, only summaries and trouble. */
export class Report {
  failures = 0;
  warnings = 0;
  #subject = '';

  constructor(
    private readonly output: ReportOutput,
    private readonly verbose: boolean,
    /** Puts the names of settings as the user gave them. */
    private readonly reword = (text: string) => text,
  ) {}

  /** `subject` goes before the trouble that is found in it, where no title is printed. */
  section(title: string, subject = ''): void {
    this.#subject = subject && !this.verbose ? `${subject}: ` : '';
    if (this.verbose) this.print(`\n${title}`);
    else this.#showProgress(`  ...   ${title}`);
  }

  add(level: Level, finding: string, remedy?: string): void {
    const isTrouble = level === 'warning' || level === 'failure';
    if (isTrouble || this.verbose) this.summarise(level, this.#subject + finding, remedy);
  }

  /** A finding that is always shown. */
  summarise(level: Level, finding: string, remedy?: string): void {
    if (level === 'failure') this.failures += 1;
    if (level === 'warning') this.warnings += 1;
    // What the appliance sent must not drive the terminal.
    this.print(
      `  ${MARKS[level]}  ${finding.replace(/\p{Cc}/gu, ' ')}${remedy ? `\n        ${remedy}` : ''}`,
    );
  }

  /** Says nothing if there are no items. */
  list(level: Level, label: string, items: Iterable<string>, remedy?: string): void {
    const all = [...items];
    if (all.length > 0) this.add(level, `${label}: ${all.join(', ')}`, remedy);
  }

  conclude(): void {
    const more = this.verbose ? '' : ' --verbose shows every check.';
    this.print(
      `\n${this.failures > 0 ? 'Not ready' : 'Ready'}. Failures: ${this.failures}. Warnings: ${this.warnings}.${more}`,
    );
  }

  print(text: string): void {
    this.#showProgress('');
    this.output.write(`${this.reword(text)}\n`);
  }

  /** A terminal also shows what is being checked now, on a line that the next one replaces. */
  #showProgress(text: string): void {
    if (this.output.isTTY) this.output.write(`${CLEAR_LINE}${text}\r`);
  }
}
