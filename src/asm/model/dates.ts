const DATE_TIME =
  /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(?:\.(\d+))? ?(?:Z|UTC|GMT|([+-]\d\d):?(\d\d)?)$/i;
const LAST_INSTANT_MS = Date.UTC(9999, 11, 31);

function isRealDay(day: string): boolean {
  // Date.parse would turn 30 February into a day of March.
  return day.slice(8) <= '28' || new Date(`${day}T00:00:00Z`).getUTCDate() === Number(day.slice(8));
}

/** A date, time and zone as epoch milliseconds, or NaN. A time with no zone is not guessed at. */
export function parseDateTime(text: string): number {
  const match = DATE_TIME.exec(text);
  if (!match) return Number.NaN;
  const [, day = '', time, fraction = '', hours = '+00', minutes = '00'] = match;
  if (!isRealDay(day)) return Number.NaN;
  return Date.parse(`${day}T${time}.${fraction.padEnd(3, '0').slice(0, 3)}${hours}:${minutes}`);
}

/** Any of ASM's spellings of an instant, which include epoch milliseconds. */
export function parseWireDate(text: string): number {
  const instant = /^\d{12,15}$/.test(text) ? Number(text) : parseDateTime(text);
  return instant <= LAST_INSTANT_MS ? instant : Number.NaN;
}
