import { catalogue } from '#libs/base/findings';

export const findings = catalogue('Files from OCC', {
  'repeated-file': 'These very bytes were received before, so nothing changes.',
  'foreign-message':
    'A key limited to certain members handed in something that is not theirs, or would correct it. Nothing in the file is used.',
  'too-many-reports': 'A file has more combinations of business date, type and member than the limit.',
  'openpgp-refused': 'A file cannot be decrypted, or its signature is missing or does not pass. Nothing in it is used.',
  'load-failed': 'Storing the file ended in an unexpected error, which is in the log. Nothing in it is used.',
});
