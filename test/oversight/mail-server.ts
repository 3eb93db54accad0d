import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import PostalMime from 'postal-mime';
import { SMTPServer } from 'smtp-server';
import { onTestFinished } from 'vitest';

const refusal = (responseCode, message) => Object.assign(new Error(message), { responseCode });

/** An SMTP server on loopback that keeps what it is sent. It knows no `unknown@`, and takes the password `right`. */
export async function startMailServer(options = { disabledCommands: ['STARTTLS'] }) {
  const mails = [];
  const server = new SMTPServer({
    authOptional: true,
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 1,
    onAuth: ({ username, password }, _, done) =>
      password === 'right' ? done(null, { user: username }) : done(refusal(535, `No such login: ${password}`)),
    onRcptTo: ({ address }, _, done) => done(address.startsWith('unknown@') ? refusal(550, 'No such user') : null),
    async onData(stream, { envelope, secure, user }, done) {
      const recipients = envelope.rcptTo.map(({ address }) => address);
      mails.push({ ...(await PostalMime.parse(await buffer(stream))), recipients, secure, user });
      done();
    },
    ...options,
  }).on('error', () => {});
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => new Promise<void>((closed) => server.close(closed)));
  const { port } = server.server.address();
  return { mails, smtp: { host: '127.0.0.1', port, security: 'none', from: 'clearpost@firm.example' } };
}
