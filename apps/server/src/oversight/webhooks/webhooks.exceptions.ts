import { exceptionKinds } from '../../platform/exceptions/exception-kind.js';

export const kinds = exceptionKinds({
  'webhook-failing': {
    urgency: 'high',
    meaning: 'A webhook receiver has failed several times in a row, so a back-office system is not hearing of changes.',
    runbook:
      'The message has its last answer. Nothing is lost: events wait in order and are tried at least every five minutes. ' +
      'Mend the receiver, or its `url` or `secret` in the settings, then `POST /v1/webhooks/{name}/retry`. ' +
      'If it refuses one event for good, pass over that one with `POST /v1/webhooks/{name}/replay` from the next position.',
  },
});
