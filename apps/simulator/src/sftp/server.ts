import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, createServer, isIPv6, type Socket } from 'node:net';
import ssh2, { type Connection } from 'ssh2';
import { hostKeyFingerprint } from '#libs/files/transport';
import type { SftpHook } from './hooks.js';
import { Doorkeeper, generatePrivateKey, type Login, parseKey } from './login.js';
import type { Manners } from './manners.js';
import { ServedFolder } from './served-folder.js';
import { SftpSession } from './session.js';

export interface SftpServerOptions {
  /** Loopback by default. */
  host?: string;
  /** A free one by default. */
  port?: number;
  username?: string;
  /** A random one by default. */
  password?: string;
  /** Public keys that may log in, as in `authorized_keys`. */
  authorizedKeys?: readonly string[];
  /** The server's private key. A new one by default. */
  privateKey?: string;
  /** Servers may answer a read with less than was asked for. */
  maxReadBytes?: number;
  /** Looked at anew at each step, so it may be changed while the server runs. */
  manners?: Partial<Manners>;
  /** The sub-folder that `manners.forbid` is about. By default, all. */
  uploadFolder?: string;
  /** Where a file goes that can be downloaded only once. By default it is deleted. */
  fetchedFolder?: string;
}

const BANNER = 'Clearpost simulator. This is not OCC: nothing sent here is cleared.\n';

/** An SFTP server confined to one folder, with hooks for making it misbehave. */
export class SftpServer {
  readonly hooks = new Set<SftpHook>();
  /** Hear of each upload as it is closed, by its client or by the end of the connection. */
  readonly uploadListeners = new Set<(path: string) => void>();
  readonly fingerprint: string;
  readonly doorkeeper: Doorkeeper;
  /** Every attempt counts, even one that only names a user. */
  loginAttempts = 0;

  private readonly folder: ServedFolder;
  private readonly login: Login;
  private readonly privateKey: string;
  private readonly sockets = new Set<Socket>();
  private readonly listener = createServer({ noDelay: true }, (socket) => this.accept(socket));
  private origin = '';

  static async start(folder: string, options: SftpServerOptions = {}): Promise<SftpServer> {
    const server = new SftpServer(folder, options);
    await once(server.listener.listen(options.port ?? 0, options.host ?? '127.0.0.1'), 'listening');
    const { address, port } = server.listener.address() as AddressInfo;
    server.origin = `${isIPv6(address) ? `[${address}]` : address}:${port}`;
    return server;
  }

  private constructor(
    folder: string,
    private readonly options: SftpServerOptions,
  ) {
    const { username = 'simulator', password = randomBytes(12).toString('hex'), authorizedKeys = [] } = options;
    this.folder = new ServedFolder(folder, options, (path) =>
      this.uploadListeners.forEach((listener) => listener(path)),
    );
    this.login = { username, password, authorizedKeys: authorizedKeys.map(parseKey) };
    this.doorkeeper = new Doorkeeper(this.login, options.manners ?? {});
    this.privateKey = options.privateKey ?? generatePrivateKey();
    this.fingerprint = hostKeyFingerprint(parseKey(this.privateKey).getPublicSSH());
  }

  get password(): string {
    return this.login.password;
  }

  /** Without the password. */
  url(folder = ''): string {
    return `sftp://${encodeURIComponent(this.login.username)}@${this.origin}/${folder}`;
  }

  /** Whether a client has this file open for writing. */
  isUploading(path: string): boolean {
    return this.folder.isUploading(path);
  }

  dropConnections(): void {
    for (const socket of this.sockets) socket.destroy();
  }

  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.listener.close(resolve));
    this.dropConnections();
    await closed;
  }

  // ssh2 does not say which socket a connection runs on, so each socket gets a server of its own.
  private accept(socket: Socket): void {
    this.sockets.add(socket);
    socket.on('close', () => this.sockets.delete(socket));
    const config = { hostKeys: [this.privateKey], banner: BANNER, ident: 'ClearpostSimulator' };
    new ssh2.Server(config, (client) => this.serve(client, socket)).injectSocket(socket);
  }

  private serve(client: Connection, socket: Socket): void {
    const drop = () => void socket.destroy();
    const options = { folder: this.folder, hooks: this.hooks, maxReadBytes: this.options.maxReadBytes ?? 65_536, drop };
    const answer = this.doorkeeper.forOneClient();
    client
      .on('error', drop)
      .on('authentication', (attempt) => {
        this.loginAttempts++;
        answer(attempt);
      })
      .on('session', (acceptSession) =>
        acceptSession().on('sftp', (acceptSftp) => {
          const session = new SftpSession(acceptSftp(), options);
          socket.on('close', () => session.release());
        }),
      );
  }
}
