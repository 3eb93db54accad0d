import { exceptionKinds } from '../../platform/exceptions/exception-kind.js';

export const kinds = exceptionKinds({
  'answer-unmatched': {
    urgency: 'high',
    mustBeSettled: true,
    meaning: 'An answer from OCC fits no instruction that OCC can have had, or its codes are not understood.',
    runbook:
      'Read its `explanation` and `candidates` at `GET /v1/acknowledgements/{id}`. If it answers one of yours, `POST /v1/acknowledgements/{id}/match`. ' +
      'If it was keyed in at OCC, cancel any instruction that would repeat it, then `POST /v1/acknowledgements/{id}/dismiss`. ' +
      '`POST /v1/acknowledgements/dismiss` does that for a whole file. Give an unknown code a meaning in `CLEARPOST_ACKNOWLEDGEMENTS_CODES`.',
  },
  'answer-ambiguous': {
    urgency: 'high',
    mustBeSettled: true,
    meaning: 'An answer fits several instructions equally, or answers that disagree fit the same one.',
    runbook:
      'It ends by itself if the other answers come and agree. Otherwise look the `candidates` of `GET /v1/acknowledgements/{id}` up at OCC, ' +
      'and `POST /v1/acknowledgements/{id}/match`. What that leaves certain is then matched by itself.',
  },
  'answer-conflicting': {
    urgency: 'critical',
    mustBeSettled: true,
    meaning:
      'An answer contradicts the final status of its instruction, or fits one whose batch was settled as not sent. The status is unchanged.',
    runbook:
      'Ask OCC which is true. If the answer is, `POST /v1/acknowledgements/{id}/match` with its instruction applies it, and marks a batch sent. ' +
      'If not, an approver dismisses it there. A batch that was about to be sent again is held until you retry it.',
  },
  'acceptance-overturned': {
    urgency: 'critical',
    meaning: 'OCC has rejected an instruction that was presumed accepted, or reversed one that it had accepted.',
    runbook:
      'The instruction already has its new status. Undo whatever your books did on the strength of the acceptance, then dismiss this.',
  },
  'instructions-unanswered': {
    urgency: 'critical',
    meaning: 'Instructions of a batch were sent, and have had no answer in the time allowed.',
    runbook:
      'List them with `GET /v1/instructions?batchId={id}&status=sent`. Look for a failing pull, a quarantined file or an open answer first, then ask OCC. ' +
      'Do not send them again: record what OCC says with `POST /v1/instructions/{id}/outcome`, or `POST /v1/batches/{id}/outcome` for all.',
  },
  'contra-unanswered': {
    urgency: 'high',
    meaning: 'Transfers or allocations of a batch have waited too long for the other firm.',
    runbook:
      'List them with `GET /v1/instructions?batchId={id}&status=pending-contra`, and call the other firm. ' +
      'If it has answered and no report came, record that with `POST /v1/instructions/{id}/outcome`.',
  },
});
