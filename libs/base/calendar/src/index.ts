export { Calendar, type CalendarOptions } from './calendar.js';
export { CHICAGO, chicagoDate, chicagoInstant } from './chicago.js';
export { addDays, isIsoDate } from './dates.js';
