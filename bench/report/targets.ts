import { figure, printTable } from './output.js';

export interface Target {
  what: string;
  goal: string;
  measured: string;
  /** Undefined if it could not be measured in this run. */
  met: boolean | undefined;
}

const bound =
  (words: string, holds: (value: number, limit: number) => boolean) =>
  (what: string, value: number | undefined, limit: number, unit = ''): Target => {
    const goal = `${words} ${figure(limit)}${unit}`;
    if (value === undefined) return { what, goal, measured: '', met: undefined };
    // Rounding must not make a near miss look like the limit itself.
    const isClose = value !== limit && figure(value) === figure(limit);
    const measured = `${isClose ? value.toFixed(4) : figure(value)}${unit}`;
    return { what, goal, measured, met: holds(value, limit) };
  };

export const under = bound('under', (value, limit) => value < limit);
export const atMost = bound('at most', (value, limit) => value <= limit);
export const atLeast = bound('at least', (value, limit) => value >= limit);

export function printTargets(targets: Target[]): void {
  if (targets.length === 0) return;
  printTable(
    'Targets',
    '',
    targets.map(({ what, goal, measured, met }) => ({
      Target: what,
      Goal: goal,
      Measured: measured,
      Result: met === undefined ? 'not measured' : met ? 'met' : '**missed**',
    })),
  );
}
