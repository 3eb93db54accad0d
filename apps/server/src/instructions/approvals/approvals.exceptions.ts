import { exceptionKinds } from '../../platform/exceptions/exception-kind.js';

export const kinds = exceptionKinds({
  'approval-waiting': {
    urgency: 'critical',
    mustBeSettled: true,
    meaning:
      'An instruction, or an upload, still waits for approval near its cut-off, or near 18:30 if its type has none.',
    runbook:
      'Find an approver other than the submitter: `POST /v1/instructions/{id}/approve` or `/decline`, or the same under `/v1/uploads/{id}`. ' +
      'After the cut-off, approving needs a `lateReason`. Once the business date has passed, decline it and submit it again.',
  },
});
