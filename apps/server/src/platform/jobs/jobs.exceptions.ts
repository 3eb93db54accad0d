import { exceptionKinds } from '../exceptions/exception-kind.js';

export const kinds = exceptionKinds({
  'job-failing': {
    urgency: 'high',
    meaning: 'A background job ended in an unexpected error on its last run.',
    runbook:
      'Read the message, and the log lines that have the same `sweep` name. Look for a full disk or a database fault first. ' +
      'The job runs again within seconds and loses nothing; its first good run resolves this.',
  },
});
