import { postJson } from '../../platform/http/post-json.js';
import { type Outcome, sendEmail } from './email.js';
import type { Notice } from './notice.js';
import type { Channel, NotificationsSettings } from './notifications.settings.js';
import { pagerDutyEvent } from './pagerduty.js';
import { slackMessage } from './slack.js';
import { faultInTeamsAnswer, teamsMessage } from './teams.js';

const OF_THE_REQUEST = [400, 413, 422];

export async function sendNotice(
  channel: Channel,
  notice: Notice,
  { notifications: { smtp, timeoutSeconds } }: NotificationsSettings,
): Promise<Outcome> {
  if (channel.type === 'email') return sendEmail(smtp, channel.to, notice, timeoutSeconds);
  const message =
    channel.type === 'pagerduty'
      ? pagerDutyEvent(notice, channel.routingKey)
      : { slack: slackMessage, teams: teamsMessage }[channel.type](notice);
  const refusal = await postJson(channel.url, {
    body: JSON.stringify(message),
    timeoutSeconds,
    faultIn: channel.type === 'teams' ? faultInTeamsAnswer : undefined,
  });
  return { refusal: refusal && { ...refusal, isOfThisNotice: OF_THE_REQUEST.includes(refusal.status ?? 0) } };
}
