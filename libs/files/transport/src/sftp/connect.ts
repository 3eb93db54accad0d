import { Socket } from 'node:net';
import ssh2, { type Client, type ClientErrorExtensions, type SFTPWrapper } from 'ssh2';
import type { SftpServer } from '../address.js';
import { hasProblem, TransportError } from '../error.js';
import type { TransportOptions } from '../transport.js';
import { algorithms, type HostKeyType, hostKeyTypes } from './algorithms.js';
import { keyType, Pins } from './host-key.js';
import { Login } from './login.js';
import { parseProxy, tunnel } from './proxy.js';
import { Session } from './session.js';

const DEFAULT_TIMEOUT_MS = 30_000;

/** SSH's reasons for hanging up: no more ways to log in, and no such user. */
const LOGIN_REFUSED = [14, 15];

/** The type of key that each server last showed, to spare it connections that are broken off. */
const lastAdmitted = new Map<string, string>();

interface HostKeyChoice {
  types: HostKeyType[];
  /** Called during the key exchange, before even the user name is sent. */
  admits(key: Buffer): boolean;
}

/** A server shows only one of its keys. If that is not pinned, it is asked again for one of another type. */
export async function connect(server: SftpServer, options: TransportOptions): Promise<Session> {
  requireUsableKey(options);
  const origin = `${server.host}:${server.port}`;
  const pins = new Pins(options.hostKeys ?? [], server.host, server.port);
  const promise = (type: string) => Number(pins.hasKeyOf(type)) + Number(lastAdmitted.get(origin) === type);
  let types = hostKeyTypes(options.olderAlgorithms ?? []).sort((a, b) => promise(b) - promise(a));
  const refused: Buffer[] = [];
  const admits = (key: Buffer) => {
    if (pins.admits(key)) return Boolean(lastAdmitted.set(origin, keyType(key)));
    refused.push(key);
    types = types.filter((type) => type !== keyType(key) && pins.mayHaveKeyOf(type));
    return false;
  };
  for (;;) {
    const before = types.length;
    try {
      return await connectOnce(server, options, { types, admits });
    } catch (error) {
      if (!refused.length || !(hasProblem(error, 'host-key') || hasProblem(error, 'algorithms'))) throw error;
      if (!types.length || types.length === before) throw pins.refusal(refused);
    }
  }
}

async function connectOnce(server: SftpServer, options: TransportOptions, hostKey: HostKeyChoice): Promise<Session> {
  const { timeoutMs = DEFAULT_TIMEOUT_MS } = options;
  const proxy = options.proxy ? parseProxy(options.proxy) : undefined;
  // The socket is ours because ssh2 will not destroy one that is half closed.
  const socket = new Socket().setNoDelay().on('error', () => {});
  const client = new ssh2.Client();
  let deadline: NodeJS.Timeout | undefined;
  const tooLate = new Promise<never>((_, reject) => {
    deadline = setTimeout(
      reject,
      timeoutMs,
      new TransportError('unreachable', `no SFTP session within ${timeoutMs} ms`),
    );
  });
  try {
    if (proxy) await Promise.race([tunnel(socket, proxy, server), tooLate]);
    else socket.connect(server.port, server.host);
    const sftp = await Promise.race([startSftp(client, socket, server, options, hostKey), tooLate]);
    return new Session(sftp, client, socket, timeoutMs);
  } catch (error) {
    socket.destroy();
    throw error;
  } finally {
    clearTimeout(deadline);
  }
}

function startSftp(
  client: Client,
  sock: Socket,
  server: SftpServer,
  options: TransportOptions,
  hostKey: HostKeyChoice,
) {
  const { privateKey, passphrase, passwordMethod, password = server.password, beforeLogin } = options;
  const login = new Login({ hasKey: privateKey !== undefined, password, passwordMethod });
  let turn: Promise<void> | undefined;
  return new Promise<SFTPWrapper>((resolve, reject) => {
    client
      .on('error', (error) => reject(explain(error, login)))
      .on('close', () => reject(lost('the server closed the connection', login)))
      .on('change password', () => reject(new TransportError('login', 'the password has expired')))
      .on('keyboard-interactive', (_name, _help, _language, prompts, finish) => {
        const answers = login.answer(prompts);
        if (answers) finish(answers);
        else reject(login.refusal());
      })
      .on('ready', () => {
        login.taken();
        if (login.passwordTakenBy) options.onPasswordTaken?.(login.passwordTakenBy);
        client.sftp((error, channel) => (error ? reject(explain(error, login)) : resolve(channel)));
      })
      .connect({
        sock,
        username: server.username,
        password,
        tryKeyboard: password !== undefined,
        privateKey,
        passphrase,
        readyTimeout: 0,
        algorithms: algorithms(hostKey.types, options.olderAlgorithms ?? []),
        hostVerifier(key: Buffer) {
          const isPinned = hostKey.admits(key);
          if (!isPinned) reject(new TransportError('host-key', 'its host key is not pinned'));
          return isPinned;
        },
        authHandler(offered, wasTaken, goOn) {
          const method = login.next(offered, wasTaken);
          if (!method) return reject(login.refusal());
          turn ??= Promise.resolve(beforeLogin?.()).then((way) => login.keepTo(way ?? undefined));
          turn.then(() => sock.writable && goOn(method)).catch(reject);
        },
      });
  });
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

function explain(error: Error & ClientErrorExtensions & { code?: string | number }, login: Login): TransportError {
  const { code, level, message } = error;
  if (level === 'client-authentication') return login.refusal();
  // A number is the server's own reason for hanging up.
  if (typeof code === 'number' && (LOGIN_REFUSED.includes(code) || /authenticat|password|locked/i.test(message)))
    return new TransportError('login', `the server ended the login with ${JSON.stringify(message)}`);
  const unmatched = /no matching .*/i.exec(message)?.[0];
  if (unmatched) return new TransportError('algorithms', `${unmatched}. An old server may need sftp.olderAlgorithms`);
  const fault = message || String(code ?? 'no route');
  return typeof code === 'number' ? new TransportError('unreachable', fault) : lost(fault, login);
}

const lost = (fault: string, { awaitsVerdict }: Login) =>
  awaitsVerdict
    ? new TransportError('login-cut', `${fault} after the password was given, as some servers do when it is wrong`)
    : new TransportError('unreachable', fault);
