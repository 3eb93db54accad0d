import { catalogue } from '#libs/base/findings';

export const findings = catalogue('Series checks', {
  'series-delisted': 'Every exchange known to have listed the series has delisted it.',
  'series-unknown': 'The series is not among those listed on the business date, and the list is declared complete.',
});
