import { exceptionKinds } from '../../../platform/exceptions/exception-kind.js';

export const kinds = exceptionKinds({
  'restored-from-backup': {
    urgency: 'critical',
    meaning:
      'The database was restored. No batch is made until this is dismissed: what the backup shows as unsent may have been sent since.',
    runbook:
      'If the service was stopped before the backup and has not run since, dismiss this. Otherwise:\n\n' +
      '1. Ask OCC which files it received after the backup was taken.\n' +
      '2. Cancel each `queued` or `pending-approval` instruction that is in them. Settle each batch that the restore made `unconfirmed`.\n' +
      '3. Have the back office resubmit only what it submitted after the backup and OCC did not receive: those idempotency keys are gone.\n' +
      "4. File numbers go on from the backup's. If OCC has had later ones for today, give `batches.fileName` a suffix for the rest of the day.\n" +
      '5. Dismiss this exception.',
  },
});
