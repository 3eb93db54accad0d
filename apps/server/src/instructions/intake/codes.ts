import { catalogue } from '#libs/base/findings';

export const findings = catalogue('Checks before queuing', {
  'member-not-allowed': 'The caller is limited to other clearing members.',
  'reference-taken': 'Another instruction of this member and business date has the same `reference`.',
  'likely-duplicate': 'An instruction with the same content is already live for that day.',
  'contrary-declarations': 'One position has both a do-not-exercise and an expiring-exercise declaration.',
  'exercise-on-expiry': 'An exercise notice is for positions that are not expiring, and this series expires that day.',
  'not-expiring': 'A declaration is for expiring positions, and this series does not expire that day.',
});
