import { catalogue } from '#libs/base/findings';

export const findings = catalogue('The audit trail', {
  'entry-altered': 'An entry no longer has the hash that it was sealed with.',
  'entry-removed': 'A sealed entry is gone.',
  'entry-inserted': 'An entry is in no seal and waits for none: the service did not write it, or its seal is gone.',
  'chain-broken': 'A seal is missing, was altered, or was made with another key than the settings give.',
  'head-not-found': 'The trail does not pass through a head that was kept outside: it was cut short or sealed anew.',
  'trail-unguarded': 'A trigger that guards the trail in the database is switched off or gone.',
  'archive-damaged': 'An archived file no longer has its SHA-256 or its size.',
  'archive-missing': 'A file that the trail names is not in the archive.',
  'record-differs':
    "An instruction, a key, a person or a file's record is not what the trail says, or only one of the two exists.",
});
