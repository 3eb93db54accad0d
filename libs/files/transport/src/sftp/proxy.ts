import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { isIPv6, type Socket } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import type { SftpServer } from '../address.js';
import { TransportError } from '../error.js';

export interface ProxyServer {
  kind: 'socks5' | 'http';
  host: string;
  port: number;
  username: string;
  password: string;
}

const SCHEMES: Record<string, [ProxyServer['kind'], number]> = {
  'socks5:': ['socks5', 1080],
  'socks5h:': ['socks5', 1080],
  'http:': ['http', 80],
};

export function parseProxy(text: string): ProxyServer {
  try {
    const url = new URL(text);
    const [kind, usualPort] = SCHEMES[url.protocol] ?? [];
    if (kind && url.hostname && url.pathname.length <= 1 && !/[?#]/.test(text)) {
      const [username, password] = [decodeURIComponent(url.username), decodeURIComponent(url.password)];
      return {
        kind,
        host: url.hostname.replace(/^\[|\]$/g, ''),
        port: Number(url.port || usualPort),
        username,
        password,
      };
    }
  } catch {
    // The parser's error would repeat the URL, password and all.
  }
  throw new TransportError(
    'invalid',
    'The proxy must be socks5://host:port or http://host:port, with any user:password@ percent-encoded',
  );
}

/** Connects the socket to the server by way of the proxy, which also looks up the server's name. It is left paused. */
export async function tunnel(socket: Socket, proxy: ProxyServer, server: SftpServer): Promise<void> {
  try {
    await once(socket.connect(proxy.port, proxy.host), 'connect');
    await (proxy.kind === 'http' ? httpConnect : socksConnect)(socket, proxy, server);
  } catch (error) {
    // Only the message: the SOCKS client's error holds the proxy's password.
    const why = (error as Error).message || (error as NodeJS.ErrnoException).code;
    throw new TransportError('unreachable', `the proxy at ${proxy.host}:${proxy.port} gave no way through (${why})`);
  }
}

async function httpConnect(socket: Socket, { username, password }: ProxyServer, { host, port }: SftpServer) {
  const path = `${isIPv6(host) ? `[${host}]` : host}:${port}`;
  const login = username && {
    'Proxy-Authorization': `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`,
  };
  const headers = { Host: path, Connection: 'keep-alive', ...login };
  const asking = request({ method: 'CONNECT', path, headers, createConnection: () => socket }).end();
  const [{ statusCode = 0 }, , early] = (await once(asking, 'connect')) as [IncomingMessage, Socket, Buffer];
  if (statusCode < 200 || statusCode > 299) throw new Error(`HTTP ${statusCode}`);
  // An SSH server speaks first, and its greeting may have come with the proxy's answer.
  socket.pause().unshift(early);
}

async function socksConnect(socket: Socket, proxy: ProxyServer, { host, port }: SftpServer) {
  const { SocksClient } = await import('socks');
  await SocksClient.createConnection({
    command: 'connect',
    existing_socket: socket,
    proxy: { type: 5, host: proxy.host, port: proxy.port, userId: proxy.username, password: proxy.password },
    destination: { host, port },
  });
  // A moment later, the SOCKS client gives out what came with the proxy's answer, whether or not anyone listens.
  const early: Buffer[] = [];
  const keep = (bytes: Buffer) => early.push(bytes);
  socket.on('data', keep);
  await setImmediate();
  socket.pause().off('data', keep).unshift(Buffer.concat(early));
}
