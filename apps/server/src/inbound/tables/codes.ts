import { catalogue } from '#libs/base/findings';

export const findings = catalogue("The firm's tables", {
  'table-date': 'OCC is closed on the date of a table, or nothing gave a date and the current one was taken.',
});
