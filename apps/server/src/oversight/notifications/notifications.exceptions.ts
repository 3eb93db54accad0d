import { exceptionKinds } from '../../platform/exceptions/exception-kind.js';

export const kinds = exceptionKinds({
  'notice-channel-failing': {
    urgency: 'high',
    meaning:
      'A channel does not take its notices, or not for all its recipients, so people are not hearing of exceptions.',
    runbook:
      'The message has its last answer. Until it works, have someone watch the list of exceptions. ' +
      'Its notices wait, and are tried again by themselves. Mend the channel in the settings, then ' +
      '`POST /v1/notice-channels/{name}/test`: a test that arrives resolves this, and sends what has waited. ' +
      'If you have removed the last channel, dismiss this.',
  },
});
