import { Socket } from 'node:net';
import ssh2, { type ClientErrorExtensions, type SFTPWrapper } from 'ssh2';
import type { SftpServer } from '../address.js';
import { TransportError } from '../error.js';
import type { TransportOptions } from '../transport.js';
import { hostKeyRefusal } from './host-key.js';
import { Session } from './session.js';

const DEFAULT_TIMEOUT_MS = 30_000;

export async function connect(server: SftpServer, options: TransportOptions): Promise<Session> {
  const { timeoutMs = DEFAULT_TIMEOUT_MS } = options;
  requireUsableKey(options);
  // The socket is ours because ssh2 will not destroy one that is half closed.
  const socket = new Socket().setNoDelay().connect(server.port, server.host);
  const client = new ssh2.Client();
  let deadline: NodeJS.Timeout | undefined;
  try {
    const sftp = await new Promise<SFTPWrapper>((resolve, reject) => {
      const unreachable = (why: string) => reject(new TransportError('unreachable', why));
      deadline = setTimeout(unreachable, timeoutMs, `no SFTP session within ${timeoutMs} ms`);
      const password = options.password ?? server.password;
      client
        .on('error', (error) => reject(explain(error)))
        .on('close', () => unreachable('the server closed the connection'))
        .on('keyboard-interactive', (_name, _help, _language, prompts, answer) =>
          answer(prompts.map(() => password ?? '')),
        )
        .on('ready', () => client.sftp((error, channel) => (error ? reject(explain(error)) : resolve(channel))))
        .connect({
          sock: socket,
          username: server.username,
          password,
          // Many servers ask for a password only this way.
          tryKeyboard: password !== undefined,
          privateKey: options.privateKey,
          passphrase: options.passphrase,
          readyTimeout: 0,
          // Called during the key exchange, before even the user name is sent.
          hostVerifier(key: Buffer) {
            const refusal = hostKeyRefusal(key, options.hostKeys ?? []);
            if (refusal) reject(refusal);
            return !refusal;
          },
        });
    });
    return new Session(sftp, client, socket, timeoutMs);
  } catch (error) {
    socket.destroy();
    throw error;
  } finally {
    clearTimeout(deadline);
  }
}

function requireUsableKey({ privateKey, passphrase }: TransportOptions): void {
  if (privateKey === undefined) return;
  const key = ssh2.utils.parseKey(privateKey, passphrase);
  if (key instanceof Error || !key.isPrivateKey()) {
    throw new TransportError(
      'invalid',
      'the private key cannot be read. Give the private half, in OpenSSH or traditional PEM form, and its passphrase if it has one',
    );
  }
}

function explain(error: Error & ClientErrorExtensions): TransportError {
  return error.level === 'client-authentication'
    ? new TransportError('login', 'the server did not accept the user name with this key or password')
    : new TransportError('unreachable', error.message || ((error as NodeJS.ErrnoException).code ?? 'no route'));
}
