import { catalogue } from '#libs/base/findings';

export const findings = catalogue("The firm's tables", {
  'table-date':
    'OCC is closed on the date of a table, that date has not come, or nothing gave a date and the current one was taken.',
  'positions-dropped': "A table lacks positions that the date's earlier one had, and takes its place whole.",
});
