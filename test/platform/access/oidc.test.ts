import { generateKeyPairSync } from 'node:crypto';
import Provider from 'oidc-provider';
import { expect, test } from 'vitest';
import { listen } from '../../oversight/receiver.js';
import { startService } from '../../support/service.js';
import { browser, PASSWORD } from './browser.js';

const PUBLIC_URL = 'https://clearpost.example';
const CLIENT = { clientId: 'clearpost', clientSecret: 'the client secret' };
const SIGNING_KEY = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' });

/** A provider on loopback that signs in whoever `account` says, and a service that trusts it. */
async function startFirm(oidc = {}, { inIdToken = undefined, intercept = undefined } = {}) {
  const { server, url: issuer } = await listen();
  let account;
  const provider = new Provider(issuer, {
    clients: [
      {
        client_id: CLIENT.clientId,
        client_secret: CLIENT.clientSecret,
        redirect_uris: [`${PUBLIC_URL}/auth/oidc/callback`],
      },
    ],
    claims: { email: ['email', 'email_verified'], profile: ['groups', '_claim_names', '_claim_sources'] },
    conformIdTokenClaims: !inIdToken,
    findAccount: (_, accountId) => ({
      accountId,
      claims: (use) => (use === 'id_token' ? (inIdToken?.(account) ?? account) : account),
    }),
    features: { devInteractions: { enabled: false } },
    pkce: { required: () => true },
    jwks: { keys: [SIGNING_KEY] },
    cookies: { keys: ['for the tests'] },
    ttl: { AccessToken: 60, Grant: 60, IdToken: 60, Interaction: 60, Session: 60 },
  });
  const handle = provider.callback();
  server.on('request', async (request, response) => {
    if (intercept?.(request, response)) return;
    if (!request.url.startsWith('/interaction/')) return handle(request, response);
    const grant = new provider.Grant({ accountId: account.sub, clientId: CLIENT.clientId });
    grant.addOIDCScope('openid email profile');
    const result = { login: { accountId: account.sub }, consent: { grantId: await grant.save() } };
    await provider.interactionFinished(request, response, result);
  });
  const api = await startService({ publicUrl: PUBLIC_URL, oidc: { issuer, ...CLIENT, ...oidc } });

  /** Follows the redirects until the provider sends the browser back, and gives that path. */
  async function visitProvider(tab, claims, edit = (url) => url) {
    account = claims;
    const there = browser(issuer);
    let url = edit((await tab.get('/auth/oidc?returnTo=/instructions%3Fstatus=queued')).headers.get('location'));
    while (!url.startsWith(PUBLIC_URL)) url = (await there.get(url.replace(issuer, ''))).headers.get('location');
    return url.replace(PUBLIC_URL, '');
  }
  async function signIn(claims, edit?) {
    const tab = browser(api.url);
    const { headers } = await tab.get(await visitProvider(tab, claims, edit));
    return { landsOn: headers.get('location'), me: (await tab.get('/v1/me')).body };
  }
  return { api, server, visitProvider, signIn };
}

const REFUSED = { landsOn: '/?signInError=refused', me: { status: 401 } };
const FAILED = { landsOn: '/?signInError=failed', me: { status: 401 } };
const OPERATOR = { sub: 'u1', email: 'Operator@firm.example' };

test("the firm's grants say who gets in and as what, afresh at each sign-in", async () => {
  const grants = [
    { group: 'supervisors', role: 'approver' },
    { group: 'desk', role: 'submitter', members: ['417'] },
  ];
  const { api, signIn } = await startFirm({ grants });
  expect((await api.get('/auth/methods')).body.oidc).toEqual({ label: 'Single sign-on', url: '/auth/oidc' });
  expect(await signIn({ ...OPERATOR, groups: ['desk'] })).toMatchObject({
    landsOn: '/instructions?status=queued',
    me: { name: 'person:operator@firm.example', role: 'submitter', members: ['00417'] },
  });
  const promoted = { ...OPERATOR, email: 'renamed@firm.example', groups: ['desk', 'supervisors'] };
  expect((await signIn(promoted)).me).toMatchObject({
    name: 'person:operator@firm.example',
    role: 'approver',
    members: null,
  });

  expect(await signIn({ ...OPERATOR, groups: ['sales'] })).toMatchObject(REFUSED);
  await api.post('/v1/people/1/disable');
  expect(await signIn(promoted)).toMatchObject(REFUSED);
  expect((await api.all('/v1/audit?action=refused')).map(({ reason }) => reason)).toEqual([
    'The person is disabled.',
    'The claim groups names no group that has a grant.',
  ]);
});

test("without grants only those added get in, and no one takes over another's name", async () => {
  const { api, signIn } = await startFirm();
  expect(await signIn(OPERATOR)).toMatchObject(REFUSED);
  await api.post('/v1/people', { name: OPERATOR.email, role: 'viewer', signsInWith: 'oidc' });
  await api.post('/v1/people', { name: 'local@firm.example', role: 'admin', password: PASSWORD });
  expect(await signIn({ ...OPERATOR, email_verified: false })).toMatchObject(REFUSED);
  expect((await signIn(OPERATOR)).me).toMatchObject({ role: 'viewer', session: { signedInWith: 'oidc' } });

  expect(await signIn({ sub: 'u2', email: 'local@firm.example' })).toMatchObject(REFUSED);
  expect(await signIn({ ...OPERATOR, sub: 'u2' })).toMatchObject(REFUSED);
  await api.post('/v1/people/1/reset');
  expect((await signIn({ ...OPERATOR, sub: 'u2' })).me.role).toBe('viewer');
});

test('an answer that is not to this very sign-in gives no session, and a provider that is down says so', async () => {
  const { api, server, signIn, visitProvider } = await startFirm();
  await api.post('/v1/people', { name: OPERATOR.email, role: 'viewer', signsInWith: 'oidc' });
  for (const name of ['state', 'nonce', 'code_challenge']) {
    const edit = (url) => url.replace(new RegExp(`(?<=[?&]${name}=)[^&]+`), 'A'.repeat(43));
    expect(await signIn(OPERATOR, edit), name).toMatchObject(FAILED);
  }
  const landing = async (path) => (await browser(api.url).get(path)).headers.get('location');
  expect(await landing(await visitProvider(browser(api.url), OPERATOR))).toBe(FAILED.landsOn);
  for (const elsewhere of ['//other.example', '/\\other.example', '/\t/other.example', 'https://other.example'])
    expect((await api.get(`/auth/oidc?returnTo=${encodeURIComponent(elsewhere)}`)).status).toBe(400);

  server.close().closeAllConnections();
  expect(await landing('/auth/oidc')).toBe(FAILED.landsOn);
});

const refusals = async (api) => (await api.all('/v1/audit?action=refused')).map(({ reason }) => reason).reverse();

test('an address is not trusted when only the user information says that it is unverified, or cannot be had', async () => {
  let isDown = false;
  const { api, signIn } = await startFirm(
    {},
    {
      inIdToken: ({ sub }) => ({ sub, email: OPERATOR.email }),
      intercept: (request, response) => isDown && request.url === '/me' && response.writeHead(500).end(),
    },
  );
  await api.post('/v1/people', { name: OPERATOR.email, role: 'viewer', signsInWith: 'oidc' });
  const verified = { ...OPERATOR, email_verified: true };
  expect(await signIn({ ...OPERATOR, email_verified: false })).toMatchObject(REFUSED);
  expect(await signIn({ ...verified, email: 'another@firm.example' })).toMatchObject(REFUSED);
  isDown = true;
  expect(await signIn(verified)).toMatchObject(REFUSED);
  expect(await refusals(api)).toEqual([
    'The provider has not verified the address.',
    ...Array(2).fill(expect.stringContaining('did not say whether')),
  ]);

  isDown = false;
  expect((await signIn(verified)).me.role).toBe('viewer');
  isDown = true;
  expect((await signIn(verified)).me.role).toBe('viewer');
});

test('a provider that refuses the secret in a header gets it in the body, and missing groups get their true reason', async () => {
  const inHeader = [];
  function intercept({ url, headers }, response) {
    if (url !== '/token') return false;
    inHeader.push('authorization' in headers);
    const json = { 'content-type': 'application/json' };
    return headers.authorization && response.writeHead(401, json).end('{"error":"invalid_client"}');
  }
  const grants = [{ group: 'desk', role: 'viewer' }];
  const { api, signIn } = await startFirm({ grants }, { intercept, inIdToken: (account) => account });
  expect((await signIn({ ...OPERATOR, groups: ['desk'] })).me.role).toBe('viewer');

  const overage = { _claim_names: { groups: 'src1' }, _claim_sources: { src1: { endpoint: 'https://graph.example' } } };
  for (const claims of [overage, {}]) expect(await signIn({ ...OPERATOR, ...claims })).toMatchObject(REFUSED);
  expect(await refusals(api)).toEqual([
    expect.stringContaining('too many groups'),
    expect.stringContaining('sent no claim groups'),
  ]);
  expect(inHeader).toEqual([true, false, false, false]);
});
