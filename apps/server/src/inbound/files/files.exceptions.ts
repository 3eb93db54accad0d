import { exceptionKinds } from '../../platform/exceptions/exception-kind.js';

export const kinds = exceptionKinds({
  'dds-file-quarantined': {
    urgency: 'high',
    meaning: 'A file could not be read or stored. It is kept, and nothing in it was applied.',
    runbook:
      'Read its findings at `GET /v1/dds/files/:id`. If the file is damaged or cut off, get a whole copy from OCC, hand that in, and dismiss this. ' +
      'If the cause was on this side and is mended, `POST /v1/dds/files/:id/reprocess` stores the file and resolves this.',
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
