import { readFile } from 'node:fs/promises';
import { Socket } from 'node:net';
import type { Transporter } from 'nodemailer';
import type { Refusal } from '../../platform/http/post-json.js';
import { errorCode } from '../../platform/process/error-code.js';
import { type Notice, oneLine } from './notice.js';
import type { Smtp } from './notifications.settings.js';

export interface Outcome {
  refusal?: Refusal & { isOfThisNotice?: boolean };
  /** It was taken, but not for everyone. To send it again would repeat it to the rest. */
  shortfall?: string;
}

const PORTS = { starttls: 587, tls: 465, none: 25 };

/** A mail account locks after a few wrong passwords. */
const AFTER_REFUSED_LOGIN_SECONDS = 900;

export function sendEmail(smtp: Smtp, to: string[], notice: Notice, timeoutSeconds: number): Promise<Outcome> {
  const { from = '' } = smtp;
  const messageId = (id: string) => `<${id}@${from.split('@')[1]}>`;
  // So that the end appears in the thread of the beginning.
  const earlier = notice.ends.slice(-20).map(messageId);
  return withServer(smtp, timeoutSeconds, async (server) => {
    const { rejected } = (await server.sendMail({
      from: { name: 'Clearpost', address: from },
      to,
      subject: notice.title,
      text: bodyOf(notice),
      messageId: messageId(notice.id),
      inReplyTo: earlier.at(-1),
      references: earlier,
      headers: { 'Auto-Submitted': 'auto-generated' },
    })) as { rejected: string[] };
    return rejected.length ? { shortfall: `The mail server refused ${rejected.join(', ')}.` } : {};
  });
}

/** Connects and logs in, and sends nothing. */
export const tryMailServer = (smtp: Smtp, timeoutSeconds: number): Promise<Outcome> =>
  withServer(smtp, timeoutSeconds, (server) => server.verify().then(() => ({})));

function bodyOf({ items, more, link }: Notice): string {
  const paragraphs = items.map((item) => [
    item.heading,
    item.text,
    item.link,
    item.runbook && `What to do: ${item.runbook}`,
  ]);
  return [...paragraphs, more ? [more, link] : []].map((lines) => lines.filter(Boolean).join('\n')).join('\n\n');
}

async function withServer(
  { host, security, port = PORTS[security], caFile, user, password }: Smtp,
  timeoutSeconds: number,
  work: (server: Transporter) => Promise<Outcome>,
): Promise<Outcome> {
  // Here, so that a firm without an e-mail channel never loads it.
  const { createTransport } = await import('nodemailer');
  // The library limits each step, but not the whole. With the socket in hand, the whole can be ended.
  const socket = new Socket().on('error', () => {});
  let timer: NodeJS.Timeout | undefined;
  const tooLate = new Promise<Outcome>((resolve) => {
    const refusal = { message: `The mail server did not answer within ${timeoutSeconds} s.` };
    timer = setTimeout(resolve, timeoutSeconds * 1000, { refusal });
  });
  try {
    const server = createTransport({
      host,
      port,
      socket,
      secure: security === 'tls',
      requireTLS: security === 'starttls',
      ignoreTLS: security === 'none',
      tls: { ca: caFile && (await readFile(caFile)) },
      auth: user ? { user, pass: password } : undefined,
    });
    return await Promise.race([work(server), tooLate]);
  } catch (error) {
    const { responseCode = 0 } = error as { responseCode?: number };
    const isLoginRefused = errorCode(error) === 'EAUTH' && responseCode >= 500;
    return {
      refusal: {
        message: inWords(error as Error),
        isOfThisNotice: errorCode(error) === 'EMESSAGE',
        retryAfterSeconds: isLoginRefused ? AFTER_REFUSED_LOGIN_SECONDS : undefined,
      },
    };
  } finally {
    clearTimeout(timer);
    socket.destroy();
  }
}

function inWords(error: Error & { responseCode?: number; path?: string }): string {
  const code = errorCode(error);
  if (error.path) return `Cannot read the file that notifications.smtp.caFile names (${code}).`;
  // A server may echo what it was given.
  if (code === 'EAUTH') return `The mail server refused the login (${error.responseCode ?? code}).`;
  return `The mail server did not take it: ${oneLine(error.message, 200)}`;
}
