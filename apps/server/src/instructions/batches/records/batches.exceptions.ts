import { exceptionKinds } from '../../../platform/exceptions/exception-kind.js';

export const kinds = exceptionKinds({
  'batch-failing': {
    urgency: 'critical',
    meaning: "Three attempts in a row to deliver a batch have failed. The member's later batches wait behind it.",
    runbook:
      'The message gives the last failure. Mend the network, login, host key pin or folder: attempts go on by themselves, and ' +
      '`POST /v1/batches/{id}/retry` makes one now. Before you give OCC these instructions any other way, ' +
      '`/hold` or `/abandon` the batch, or it will arrive as well once the fault is gone.',
  },
  'batch-unconfirmed': {
    urgency: 'critical',
    mustBeSettled: true,
    meaning:
      "A batch may or may not have reached OCC. It is never sent again by itself, and the member's later batches of that date wait behind it.",
    runbook:
      "OCC's answer to any of its instructions settles it. If none comes, ask OCC whether it has the file, by name, and " +
      '`POST /v1/batches/{id}/settle` with the outcome `sent` or `not-sent`. Do not guess `not-sent`: it sends the file again.',
  },
  'batch-held': {
    urgency: 'critical',
    mustBeSettled: true,
    meaning:
      "A batch is not sent because its business date has passed, its name is taken or an operator held it. The member's later batches of that date wait behind it.",
    runbook:
      '`POST /v1/batches/{id}/retry` sends it: despite its date, or under the next free number. `/abandon` cancels its instructions; ' +
      'submit again those still wanted. A taken name means that another system writes to the folder, or that this database was ' +
      'restored from a backup: first check that OCC does not have these instructions already.',
  },
  'batch-settled-wrongly': {
    urgency: 'critical',
    meaning: 'What came to light after a batch was settled contradicts the settlement.',
    runbook:
      'The message says whether the file may have arrived twice or not at all. Ask OCC at once which files it has, and put right ' +
      "what was doubled or submit again what is missing. The batch's history shows who settled it and why. Then dismiss this.",
  },
  'cut-off-at-risk': {
    urgency: 'critical',
    meaning: 'A cut-off is near, and instructions that are due by it are held up.',
    runbook:
      'The message says what holds them up. If that cannot be mended in time, key them in at OCC, but first stop them here: ' +
      'cancel those that are queued, and `POST /v1/batches/{id}/abandon`. Whatever has not left by its cut-off is held.',
  },
  'instruction-late': {
    urgency: 'critical',
    mustBeSettled: true,
    meaning: 'The cut-off of an instruction passed while it was waiting to leave. It is held, and has not been sent.',
    runbook:
      'Ask OCC whether it will still take it: it charges for a late exercise notice. If so, `POST /v1/instructions/{id}/approve` with a `lateReason`. ' +
      'If not, or if it was keyed in at OCC, cancel it. `POST /v1/late-instructions/approve` and `/decline` decide all of them at once.',
  },
  'sending-paused': {
    urgency: 'critical',
    mustBeSettled: true,
    meaning: 'Sending is paused, and a cut-off is near or has passed.',
    runbook:
      'Cancel what must not leave, then have an approver `POST /v1/sending/resume`. Whatever has not left by its cut-off is held.',
  },
  'instructions-waiting': {
    urgency: 'critical',
    mustBeSettled: true,
    meaning:
      'Queued instructions are due, but must not overtake an earlier one on the same position that still waits for approval.',
    runbook:
      "Approve, decline or cancel the member's instructions in `GET /v1/instructions?status=pending-approval`. " +
      'Those behind them then go at once, so first cancel any that make no sense alone.',
  },
});
