import { exceptionKinds } from '../exceptions/exception-kind.js';

export const kinds = exceptionKinds({
  'sftp-login-refused': {
    urgency: 'critical',
    mustBeSettled: true,
    meaning:
      'An SFTP server refused the login. Nothing goes to it or comes from it, and it is tried only rarely, so that the account is not locked.',
    runbook:
      'Check the user name, key and password, and ask the owner of the server whether the account is locked or the password has expired. ' +
      'A changed key or password is tried at once. If the fault was at their end, `POST /v1/connections/retry` tries once now.',
  },
});
