import { exceptionKinds } from '../../platform/exceptions/exception-kind.js';

export const kinds = exceptionKinds({
  'allocation-stale': {
    urgency: 'critical',
    meaning: 'A fill was busted, corrected or put in doubt after an allocation that rests on it had gone into a batch.',
    runbook:
      'If the batch has not left, abandon it with `requeue`: this allocation is cancelled, and the others go again. ' +
      'Otherwise ask the receiving member to refuse the allocation or, if it is claimed, settle it with them and OCC. ' +
      'This ends once the allocation is rejected or cancelled, which frees its contracts. If it stands, dismiss this with what was agreed.',
  },
  'fill-over-allocated': {
    urgency: 'critical',
    meaning:
      'The allocations of a fill give up more than it has, because OCC took back a reject or they were submitted before the fill was known.',
    runbook:
      'See its allocations at `GET /v1/fills/{id}`. Cancel one that is not yet batched, or ask a receiving member to refuse one. ' +
      'This ends once the rest fit the fill.',
  },
  'fill-conflict': {
    urgency: 'high',
    meaning: 'Reports of one fill disagree, so it cannot be allocated from the fill.',
    runbook:
      'Compare its reports at `GET /v1/fills/{id}`, and ask the exchange which is right. ' +
      'If it must be given up, submit the `allocation` instruction by hand. Then dismiss this.',
  },
  'fill-unresolved': {
    urgency: 'high',
    meaning: "A fill's contract, clearing price or execution is not known, so it cannot be allocated.",
    runbook:
      'The message says what is missing. Add the contract to `fills.symbols` and restart, or hand in the file that has the missing report. ' +
      'This then ends by itself.',
  },
  'fill-report-unmatched': {
    urgency: 'high',
    meaning: "A quote's restatement has come, but not the execution that it restates.",
    runbook:
      'Hand in the capture or drop copy that has the execution, at `POST /v1/fills/files`. This then ends by itself.',
  },
});
