/** A fault that Clearpost once had, as a small edit of one compiled file of the server. */
export interface Fault {
  file: string;
  find: string | RegExp;
  put: string;
}

const returnAtOnce = (file: string, name: string, value = ''): Fault => ({
  file,
  find: new RegExp(`(function |^ +(async )?)${name}\\(.*\\) \\{$`, 'm'),
  put: `$& return ${value};`,
});

export const FAULTS: Record<string, Fault> = {
  'submitter-overrules-occ': returnAtOnce('answers/acknowledgements/by-hand.service.js', 'requireApprover'),
  'accepted-is-repaired-unwarned': returnAtOnce('answers/matching/effects.service.js', 'markDisputed'),
  'eed-counts-as-its-quantity': {
    file: 'instructions/intake/approval-rules.js',
    find: /(case 'expiring-exercise':\s*return) Infinity/,
    put: '$1 instruction.quantity',
  },
  'split-request-passes-rule': {
    file: 'instructions/intake/approval-rules.js',
    find: 'forRule(rules, candidate, total)',
    put: 'forRule(rules, candidate, contractsAtStake(candidate.instruction))',
  },
  'request-is-decided-in-part': {
    file: 'instructions/lifecycle/status.js',
    find: 'SELECT request_id FROM instructions WHERE',
    put: '$& false AND',
  },
  'person-approves-her-own': {
    file: 'platform/http/caller.js',
    find: ' || actor === this.onBehalfOf',
    put: '',
  },
  'late-leaves-unmarked': returnAtOnce('platform/calendar/business-days.service.js', 'lateTypes', '[]'),
  'no-warning-before-cut-off': returnAtOnce('instructions/batches/gathering/deadlines.service.js', 'heldUp', '[]'),
  'undone-in-silence': returnAtOnce('instructions/lifecycle/undone.service.js', 'report'),
  'sending-cannot-be-paused': {
    file: 'instructions/batches/sending.service.js',
    find: 'await tx.save(Pause,',
    put: 'void (',
  },
};
