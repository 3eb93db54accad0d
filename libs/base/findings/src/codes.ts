import { catalogue } from './catalogue.js';

export const findings = catalogue('Any file', {
  'too-many-findings': 'There are more findings than are listed. The verdict counts them all.',
});
