import { catalogue } from '#libs/base/findings';

export const findings = catalogue('Checks that the command and the service share', {
  'closed-date': 'OCC is closed on the business date.',
  'unknown-member': 'The clearing member is not among those of the setting `members`, or of `--members`.',
  'likely-duplicate':
    'An instruction with the same content is in the file or live for that day, or OCC accepted the one that this repeats or repairs.',
  'repeated-declaration': 'The position already has a declaration of this type.',
  'repeated-response': 'The give-up already has a claim or reject.',
  'repeated-allocation-id': 'Another allocation of this member has the same `allocationId`.',
  'contrary-declarations': 'One position has both a do-not-exercise and an expiring-exercise declaration.',
  'exercise-on-expiry': 'An exercise notice is for positions that are not expiring, and this series expires that day.',
  'not-expiring': 'A declaration is for expiring positions, and this series does not expire that day.',
  'not-compared': 'The file is so long that its later instructions were not compared with one another.',
});
