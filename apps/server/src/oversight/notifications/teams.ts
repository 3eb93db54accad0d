import type { Notice } from './notice.js';

/** Unlike a TextBlock, it takes no Markdown. The space keeps `{{DATE(…)}}` from being worked out. */
const paragraph = (text: string, style: object = {}) => ({
  type: 'RichTextBlock',
  inlines: [{ type: 'TextRun', text: text.replace(/\{(?=\{)/g, '{ '), ...style }],
});

const opens = (url: string) => ({ type: 'Action.OpenUrl', title: 'Open in Clearpost', url });

/** An Adaptive Card, which both a Workflows webhook and the older connector take. */
export function teamsMessage({ title, items, more, link, ends, urgency }: Notice) {
  const color = ends.length ? 'good' : urgency === 'critical' ? 'attention' : 'default';
  const content = {
    $schema: 'http://adaptivecards.io/schemas/adaptive-card.json',
    type: 'AdaptiveCard',
    version: '1.2',
    body: [
      paragraph(title, { size: 'medium', weight: 'bolder', color }),
      ...items.flatMap((item) => [
        paragraph(item.heading, { weight: 'bolder', selectAction: item.link && opens(item.link) }),
        paragraph(item.text),
      ]),
      ...(more ? [paragraph(more)] : []),
    ],
    actions: link ? [opens(link)] : [],
  };
  return {
    type: 'message',
    attachments: [{ contentType: 'application/vnd.microsoft.card.adaptive', contentUrl: null, content }],
  };
}

/** The older connector answers 200 to a message that it has dropped, and says so only in the body. */
export function faultInTeamsAnswer(answer: string): string | undefined {
  const [, status] = /returned HTTP error (\d{3})/.exec(answer) ?? [];
  return status && `It answered 200, but passed on the error ${status} from Teams.`;
}
