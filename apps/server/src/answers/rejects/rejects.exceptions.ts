import { exceptionKinds } from '../../platform/exceptions/exception-kind.js';

export const kinds = exceptionKinds({
  'reject-open': {
    urgency: 'critical',
    mustBeSettled: true,
    meaning: 'OCC or the other firm rejected an instruction, and it is neither repaired nor closed.',
    runbook:
      "Read OCC's reason at `GET /v1/rejects/{id}`, or a batch's at `GET /v1/rejects?status=open&batchId={id}`. " +
      'Before the cut-off, `POST /v1/rejects/{id}/repair` with the changes. If nothing is to be sent, `POST /v1/rejects/{id}/close`.',
  },
  'repair-superfluous': {
    urgency: 'critical',
    meaning: 'A reject was repaired, and its instruction has since turned out to be accepted.',
    runbook: 'Cancel the repair if it is not yet in a batch. Otherwise OCC may have both: call OCC, then dismiss this.',
  },
});
