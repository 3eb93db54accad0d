import { exceptionKinds } from '../../platform/exceptions/exception-kind.js';

export const kinds = exceptionKinds({
  'instruction-undone': {
    urgency: 'critical',
    meaning:
      'An instruction ended without taking effect, and no person stopped it: OCC cancelled it, or its fill changed.',
    runbook:
      'The message and the timeline say why. If it is still wanted, submit it anew, or allocate its fill again. ' +
      'Then dismiss this: until then the day is not accounted for.',
  },
});
