import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { type AddressInfo, connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** Whatever it is asked for, it leads only to this port on loopback. Its answer and the server's greeting go out as one. */
function join(client, port, answer) {
  const far = connect(port, '127.0.0.1');
  far.once('data', (greeting) => {
    client.write(Buffer.concat([Buffer.from(answer), greeting]));
    far.pipe(client).pipe(far);
  });
  far.on('error', () => client.destroy());
  client.on('close', () => far.destroy());
}

const http = (port, login, asked) =>
  createHttpServer().on('connect', ({ url, headers }, client) => {
    asked.push(url);
    client.on('error', () => {});
    if (headers['proxy-authorization'] === `Basic ${btoa(login)}`) join(client, port, 'HTTP/1.1 200 OK\r\n\r\n');
    else client.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
  });

/** RFC 1928, with the login of RFC 1929. */
const socks5 = (port, login, asked) =>
  createServer((client) => {
    client.on('error', () => {});
    const exchange = async (answer) => (client.write(Buffer.from(answer)), (await once(client, 'data'))[0]);
    const serve = async () => {
      const given = await exchange([5, 2]);
      if (`${given.subarray(2, 2 + given[1])}:${given.subarray(3 + given[1])}` !== login)
        return void client.end(Buffer.from([1, 1]));
      const request = await exchange([1, 0]);
      asked.push(`${request.subarray(5, -2)}:${request.readUInt16BE(request.length - 2)}`);
      join(client, port, [5, 0, 0, 1, 0, 0, 0, 0, 0, 0]);
    };
    client.once('data', () => void serve().catch(() => {}));
  });

/** `login` is `user:password`. `asked` grows by each `host:port` that it is asked for. */
export async function startProxy(kind, port, login) {
  const asked = [];
  const server = { http, socks5 }[kind](port, login, asked).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return { asked, url: (as) => `${kind}://${as}@127.0.0.1:${(server.address() as AddressInfo).port}` };
}
