import { catalogue } from '#libs/base/findings';

export const findings = catalogue('The expiry worksheet', {
  'wanted-exceeds-position': 'A decision wants more contracts exercised than are available.',
  'not-on-worksheet': 'A row of a file of decisions names no long position that expires on the date.',
  'decided-twice': 'One request has two decisions for one position.',
});
