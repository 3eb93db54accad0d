import { catalogue } from '#libs/base/findings';

export const findings = catalogue("OCC's series download", {
  'unreadable-series': 'A line does not fit the fixed-width layout of the series download.',
  'not-a-series-download': 'The file is empty, or its lines are nothing like those of the series download.',
});
