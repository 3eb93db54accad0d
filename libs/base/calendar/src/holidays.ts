import { addDays, WEEKDAY, weekday } from './dates.js';

/** The US options markets' holidays, each as the day on which it closes them in a year, if it does. */
const RULES: Record<string, (year: string) => string | undefined> = {
  // When it falls on a Saturday, the Friday before ends the accounting year and stays open.
  "New Year's Day": (year) => (weekday(`${year}-01-01`) === WEEKDAY.saturday ? undefined : observed(`${year}-01-01`)),
  'Martin Luther King Jr. Day': (year) => onOrAfter(`${year}-01-15`, WEEKDAY.monday),
  "Washington's Birthday": (year) => onOrAfter(`${year}-02-15`, WEEKDAY.monday),
  'Good Friday': (year) => addDays(easter(year), -2),
  'Memorial Day': (year) => onOrAfter(`${year}-05-25`, WEEKDAY.monday),
  Juneteenth: (year) => (Number(year) >= 2022 ? observed(`${year}-06-19`) : undefined),
  'Independence Day': (year) => observed(`${year}-07-04`),
  'Labor Day': (year) => onOrAfter(`${year}-09-01`, WEEKDAY.monday),
  'Thanksgiving Day': (year) => onOrAfter(`${year}-11-22`, WEEKDAY.thursday),
  'Christmas Day': (year) => observed(`${year}-12-25`),
};

const holidaysByYear = new Map<string, Map<string | undefined, string>>();

export function holidayOn(date: string): string | undefined {
  const year = date.slice(0, 4);
  let holidays = holidaysByYear.get(year);
  if (!holidays) {
    holidays = new Map(Object.entries(RULES).map(([name, dayIn]) => [dayIn(year), name]));
    holidaysByYear.set(year, holidays);
  }
  return holidays.get(date);
}

function observed(date: string): string {
  if (weekday(date) === WEEKDAY.saturday) return addDays(date, -1);
  return weekday(date) === WEEKDAY.sunday ? addDays(date, 1) : date;
}

function onOrAfter(date: string, wanted: number): string {
  return addDays(date, (wanted - weekday(date) + 7) % 7);
}

/** The Sunday after the paschal full moon, by the Gregorian computus. */
function easter(year: string): string {
  const lunarYear = Number(year) % 19;
  const century = Math.floor(Number(year) / 100);
  const correction = century - Math.floor(century / 4) - Math.floor((8 * century + 13) / 25);
  const toFullMoon = (19 * lunarYear + 15 + correction) % 30;
  const dayEarlier = toFullMoon === 29 || (toFullMoon === 28 && lunarYear > 10);
  return onOrAfter(addDays(`${year}-03-22`, toFullMoon - Number(dayEarlier)), WEEKDAY.sunday);
}
