import { exceptionKinds } from '../../platform/exceptions/exception-kind.js';

export const kinds = exceptionKinds({
  'give-up-waiting': {
    urgency: 'high',
    meaning: 'Another member has given up a trade to you, and it is neither claimed nor refused.',
    runbook:
      'Read it at `GET /v1/give-ups/{id}`, then `POST /v1/give-ups/{id}/claim` or `/refuse`. ' +
      "If it was answered at OCC directly, OCC's report resolves this; where none comes, dismiss it.",
  },
});
