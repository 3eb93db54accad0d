import { catalogue } from '#libs/base/findings';

export const findings = catalogue('Checks before queuing', {
  'member-not-allowed': 'The caller is limited to other clearing members.',
  'reference-taken': 'Another instruction of this member and business date has the same `reference`.',
  'not-replaceable': '`replaces` names no cancelled instruction that has this `reference`.',
  'unknown-member': 'The clearing member is not among those of the setting `members`.',
  'likely-duplicate':
    'An instruction with the same content is live for that day, or OCC accepted the one that this repeats or repairs.',
  'repeated-declaration': 'The position already has a live declaration of this type.',
  'repeated-response': 'The give-up already has a live claim or reject.',
  'repeated-allocation-id': 'A live allocation of this member has the same `allocationId`.',
  'contrary-declarations': 'One position has both a do-not-exercise and an expiring-exercise declaration.',
  'exercise-on-expiry': 'An exercise notice is for positions that are not expiring, and this series expires that day.',
  'not-expiring': 'A declaration is for expiring positions, and this series does not expire that day.',
});
