import type { Notice } from './notice.js';

/** Slack reads these as markup in every kind of text: `<!channel>` would alert everyone. */
const escaped = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

const plain = (text: string) => ({ type: 'plain_text', text: escaped(text), emoji: false });

const linked = (text: string, link?: string) => ({
  type: 'mrkdwn',
  text: link ? `<${escaped(link)}|${escaped(text)}>` : escaped(text),
  verbatim: true,
});

/** For an incoming webhook. mrkdwn has no way to escape its other marks, so what users wrote goes in `plain_text`. */
export const slackMessage = ({ title, items, more, link }: Notice) => ({
  text: escaped(title),
  unfurl_links: false,
  blocks: [
    { type: 'header', text: plain(title) },
    ...items.flatMap((item) => [
      { type: 'section', text: linked(item.heading, item.link) },
      { type: 'section', text: plain(item.text) },
    ]),
    ...(more ? [{ type: 'section', text: linked(more, link) }] : []),
  ],
});
