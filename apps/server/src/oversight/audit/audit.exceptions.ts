import { exceptionKinds } from '../../platform/exceptions/exception-kind.js';

export const kinds = exceptionKinds({
  'audit-trail-broken': {
    urgency: 'critical',
    meaning: 'The daily verification found that the audit trail, an archived file or a record was changed.',
    runbook:
      'Run `clearpost audit verify` for every finding. If all are `chain-broken`, check first that each node has the same ' +
      '`audit.key` and `audit.keyFrom`. Otherwise mend nothing in place: keep a copy of the database, tell compliance, and ' +
      'compare what is named with a backup. If a queued instruction is named, cancel it before it is sent.',
  },
});
