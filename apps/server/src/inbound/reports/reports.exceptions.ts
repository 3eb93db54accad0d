import { exceptionKinds } from '../../platform/exceptions/exception-kind.js';

export const kinds = exceptionKinds({
  'dds-report-missing': {
    urgency: 'high',
    meaning: 'A report that is expected by a set time on each business day has not come.',
    runbook:
      'Look for a failing pull or a quarantined file first, then ask OCC. It is resolved when the report is stored. ' +
      'If there was nothing to report that day, dismiss it.',
  },
});
