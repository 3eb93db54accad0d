import type { HttpSettings } from '../../platform/http/http.settings.js';
import { tryMailServer } from '../notifications/email.js';
import type { NotificationsSettings } from '../notifications/notifications.settings.js';
import { error, ok, type Result, skipped, those, warning } from './result.js';

/** Sends nothing, since a notice may wake someone. */
export async function checkNotices({
  notifications,
  publicUrl,
}: NotificationsSettings & HttpSettings): Promise<Result[]> {
  const { channels, smtp, timeoutSeconds } = notifications;
  if (!channels.length)
    return [warning('Nobody is told of an exception.', 'Set notifications.channels, or load the alert rules.')];
  const mail = channels.some(({ type }) => type === 'email') ? await tryMailServer(smtp, timeoutSeconds) : undefined;
  const untried = channels.filter(({ type }) => type !== 'email').map(({ name }) => name);
  return those(
    mail?.refusal
      ? error(mail.refusal.message, 'Check the host, port, security and login in notifications.smtp.')
      : mail && ok(`The mail server ${smtp.host} answers${smtp.user ? ', and takes the login' : ''}.`),
    untried.length > 0 &&
      skipped(`Only a notice can try ${untried.join(', ')}.`, "Send a test from the console's Notices page."),
    !channels.some(({ urgencies, members }) => urgencies.includes('critical') && !members) &&
      warning(
        "No channel is told of a critical exception that is no one member's.",
        'Add one that takes `critical`, without `members`.',
      ),
    !publicUrl && warning('Notices have no link to the console.', 'Set publicUrl.'),
  );
}
