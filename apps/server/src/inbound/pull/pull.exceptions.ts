import { exceptionKinds } from '../../platform/exceptions/exception-kind.js';

export const kinds = exceptionKinds({
  'dds-pull-failing': {
    urgency: 'high',
    meaning: 'The inbound folder or SFTP server cannot be reached, so no report or acknowledgement is coming in.',
    runbook:
      'The message names the cause: network, login, host key or folder. Mend it, then try `POST /v1/dds/pulls`. ' +
      'The first good pull catches up and resolves this. Meanwhile, files can be handed in at `POST /v1/dds/files`.',
  },
  'dds-file-not-fetched': {
    urgency: 'high',
    meaning:
      'A file in the inbound folder cannot be downloaded, is larger than the limit, or has stayed empty or kept changing for minutes.',
    runbook:
      'Make the file readable, or raise `CLEARPOST_MAX_FILE_MEGABYTES`. If it is only a marker, add it to `CLEARPOST_DDS_IGNORE`. Every pull tries again. ' +
      'It is resolved once the file is taken or gone.',
  },
  'dds-file-missed': {
    urgency: 'high',
    meaning:
      'A file was seen in the inbound folder, and went before it was taken. A mailbox may give a file only once.',
    runbook:
      'Have OCC put it out again, or get it another way and hand it in at `POST /v1/dds/files`. A file of the same name and size ' +
      'resolves this. Dismiss it if the file was only renamed, or was not meant for Clearpost, and see that no other program reads this mailbox.',
  },
  'dds-file-not-deleted': {
    urgency: 'normal',
    meaning: 'A file was stored, but could not be deleted from the inbound folder. It will not be stored twice.',
    runbook: 'Give the account the right to delete there, or switch off `CLEARPOST_DDS_DELETE_AFTER_PULL`.',
  },
});
