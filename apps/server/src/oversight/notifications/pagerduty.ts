import { type Notice, oneLine } from './notice.js';

const SEVERITIES = { critical: 'critical', high: 'error', normal: 'warning' };
const LONGEST_SUMMARY = 1024;

/** For the Events API v2. A notice is one alert, and its key makes a repeat harmless. */
export function pagerDutyEvent({ id, ends: [ended], urgency, title, items, more, link }: Notice, routingKey: string) {
  const alert = { routing_key: routingKey, dedup_key: `clearpost-${ended ?? id}` };
  if (ended) return { ...alert, event_action: 'resolve' };
  return {
    ...alert,
    event_action: 'trigger',
    payload: {
      summary: oneLine(`${title}: ${items[0]?.text}`, LONGEST_SUMMARY),
      source: link ? new URL(link).host : 'clearpost',
      severity: SEVERITIES[urgency],
      custom_details: { exceptions: items, more },
    },
    client: 'Clearpost',
    client_url: link,
    links: items.flatMap((item) => (item.link ? [{ href: item.link, text: item.heading }] : [])),
  };
}
