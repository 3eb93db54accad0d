import { catalogue } from '#libs/base/findings';

export const findings = catalogue('Checks before queuing', {
  'member-not-allowed': 'The caller is limited to other clearing members.',
  'reference-taken': 'Another instruction of this member and business date has the same `reference`.',
  'not-replaceable': '`replaces` names no cancelled instruction that has this `reference`.',
});
