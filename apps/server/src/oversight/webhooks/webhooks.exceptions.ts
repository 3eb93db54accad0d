import { exceptionKinds } from '../../platform/exceptions/exception-kind.js';

export const kinds = exceptionKinds({
  'webhook-failing': {
    urgency: 'high',
    meaning:
      'A webhook receiver has failed several times in a row, has answered 410 or has asked for a long wait, so a back-office system is not hearing of changes.',
    runbook:
      'The message has its last answer. Nothing is lost: events wait in order. They are tried at least every five minutes, ' +
      'unless the receiver asked for longer, and not at all after a 410. ' +
      'Mend the receiver, or its `url` or `secret` in the settings, then `POST /v1/webhooks/{name}/retry`. ' +
      'If it refuses one event for good, pass over that one with `POST /v1/webhooks/{name}/replay` from the next position.',
  },
});
