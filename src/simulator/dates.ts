import { textOf } from './rows.js';

/** The usual spelling, whose offset has no colon. */
export const wireDate = (time: number): string =>
  new Date(time).toISOString().replace('Z', '+0000');

/** The spelling of logs and member rows. */
export const logDate = (time: number, zone: '+0000' | 'UTC' = '+0000'): string =>
  `${new Date(time).toISOString().slice(0, 19).replace('T', ' ')} ${zone}`;

/** Epoch milliseconds, or undefined for what is not a date. */
export function instantOf(value: unknown): number | undefined {
  const date = new Date(typeof value === 'number' ? value : textOf(value));
  return Number.isNaN(date.getTime()) ? undefined : date.getTime();
}

/** The day as a filter writes it, dd-MM-yyyy. */
export function filterDay(value: unknown): string {
  const time = instantOf(value);
  if (time === undefined) return '';
  return new Date(time).toISOString().slice(0, 10).split('-').reverse().join('-');
}
