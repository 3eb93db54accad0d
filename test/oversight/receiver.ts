import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export const signingSecret = (fill) => `whsec_${Buffer.alloc(32, fill).toString('base64')}`;

/** An HTTP server on loopback, until the running test ends. */
export async function listen(handler?) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { server, url: `http://127.0.0.1:${server.address().port}` };
}

/** A webhook receiver that keeps what it is sent. Set `answer` to make it fail. */
export async function startReceiver() {
  const receiver = { url: '', requests: [], answer: (response) => void response.end() };
  ({ url: receiver.url } = await listen(async (request, response) => {
    const body = await text(request);
    receiver.requests.push({ headers: request.headers, body, event: JSON.parse(body).data });
    receiver.answer(response);
  }));
  return receiver;
}
