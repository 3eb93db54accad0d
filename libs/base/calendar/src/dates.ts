// A date has no zone, so its arithmetic is done at midnight UTC, where every day has 24 hours.
const DAY_MS = 86_400_000;

export const WEEKDAY = { sunday: 0, monday: 1, thursday: 4, saturday: 6 } as const;

/** Whether the text is `YYYY-MM-DD` and names a day that exists, in the years 1000 to 2999. */
export const isIsoDate = (text: string): boolean => (text[0] === '1' || text[0] === '2') && isDay(text);

function isDay(text: string): boolean {
  if (!/^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$/.test(text)) return false;
  const day = Number(text.slice(8));
  // Date rolls 30 February over into March.
  return day <= 28 || new Date(text).getUTCDate() === day;
}

/** Takes more years than any input may have, so that a step from the first or last of those cannot fail. */
export function requireDate(text: string): string {
  if (!isDay(text)) throw new RangeError(`${JSON.stringify(text)} is not a date: write YYYY-MM-DD.`);
  return text;
}

export function addDays(date: string, days: number): string {
  return new Date(Date.parse(requireDate(date)) + days * DAY_MS).toISOString().slice(0, 10);
}

export function weekday(date: string): number {
  return new Date(requireDate(date)).getUTCDay();
}
