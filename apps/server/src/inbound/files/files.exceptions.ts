import { exceptionKinds } from '../../platform/exceptions/exception-kind.js';

export const kinds = exceptionKinds({
  'dds-file-quarantined': {
    urgency: 'high',
    meaning: 'A file could not be read or stored. It is kept, and nothing in it was applied.',
    runbook:
      'Read its findings at `GET /v1/dds/files/:id`. If the file is damaged or cut off, get a whole copy from OCC, hand that in, and dismiss this. ' +
      'If the cause was on this side and is mended, `POST /v1/dds/files/:id/reprocess` stores the file and resolves this.',
  },
  'withdrawal-incomplete': {
    urgency: 'critical',
    meaning:
      'A file was withdrawn, but a repair, a correction, a response to a give-up or the delivery of a batch rests on it, and stands.',
    runbook:
      'The message says what stands. Cancel an instruction that has not left and is not wanted. Otherwise ask OCC what it has: ' +
      'it may have something twice, or lack a batch that counts as sent. Record what it says with `POST /v1/instructions/{id}/outcome`, then dismiss this.',
  },
  'withdrawn-file-pulled': {
    urgency: 'high',
    meaning: 'A pull found the very bytes of a file that was withdrawn. Nothing in them is applied.',
    runbook:
      'If OCC means the file after all, `POST /v1/dds/files/:id/reprocess` brings it back and resolves this. If not, dismiss this.',
  },
  'dds-messages-set-aside': {
    urgency: 'high',
    meaning: 'A file was stored, but some of its messages could not be read, or a batch in it was miscounted.',
    runbook:
      'Read the findings at `GET /v1/dds/files/:id`, and the messages at `GET /v1/dds/messages?fileId=:id&status=set-aside`. ' +
      'Until they are replaced, the ledger and the acknowledgements lack them. Ask OCC to send them again, then dismiss this. ' +
      'After an upgrade that can read them, `POST /v1/dds/files/:id/reprocess` stores them and resolves this.',
  },
});
