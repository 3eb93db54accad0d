import { client } from '../../support/api.js';

export const PASSWORD = 'correct horse battery';

/** A client that keeps cookies, as a browser does. */
export function browser(url, cookies = new Map()) {
  async function send(method, path, body?, headers = {}) {
    const cookie = [...cookies].map((pair) => pair.join('=')).join('; ');
    const answer = await client(url, undefined).send(method, path, body, { cookie, ...headers });
    for (const line of answer.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
      if (value) cookies.set(name, value);
      else cookies.delete(name);
    }
    return answer;
  }
  return {
    cookies,
    get: (path, headers = {}) => send('GET', path, undefined, headers),
    post: (path, body?, headers = {}) => send('POST', path, body, headers),
    isSignedIn: async () => (await send('GET', '/v1/me')).status === 200,
  };
}

export async function signedIn(url, name, password = PASSWORD) {
  const tab = browser(url);
  const { status, body } = await tab.post('/auth/password', { name, password });
  if (status !== 200) throw new Error(`${name} could not sign in: ${body.detail}`);
  return tab;
}
