import { figure, printTable } from './output.js';

export interface Target {
  number: number;
  what: string;
  goal: string;
  measured: string;
  /** Undefined if it could not be measured in this run. */
  met: boolean | undefined;
}

const bound =
  (words: string, holds: (value: number, limit: number) => boolean) =>
  (number: number, what: string, value: number, limit: number, unit = ''): Target => ({
    number,
    what,
    goal: `${words} ${limit}${unit}`,
    // Rounding must not make a near miss look like the limit itself.
    measured: `${value !== limit && figure(value) === figure(limit) ? value.toFixed(4) : figure(value)}${unit}`,
    met: holds(value, limit),
  });

export const atMost = bound('at most', (value, limit) => value <= limit);
export const atLeast = bound('at least', (value, limit) => value >= limit);

export function printTargets(targets: Target[]): void {
  if (targets.length === 0) return;
  printTable(
    'Targets',
    '',
    targets
      .toSorted((a, b) => a.number - b.number)
      .map(({ number, what, goal, measured, met }) => ({
        'No.': number,
        Target: what,
        Goal: goal,
        Measured: measured,
        Result: met === undefined ? 'not measured' : met ? 'met' : '**missed**',
      })),
  );
}
