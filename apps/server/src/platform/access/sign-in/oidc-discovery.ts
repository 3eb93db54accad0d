import * as openid from 'openid-client';
import type { HttpSettings } from '../../http/http.settings.js';
import { StartError } from '../../process/start-error.js';
import type { CLIENT_AUTHENTICATIONS, SignInSettings } from './sign-in.settings.js';

export type ClientAuthentication = (typeof CLIENT_AUTHENTICATIONS)[number];

const TIMEOUT_SECONDS = 10;

export function requireOidcSettings({ oidc }: SignInSettings, { publicUrl }: HttpSettings): void {
  if (oidc.issuer && !(oidc.clientId && publicUrl))
    throw new StartError('OpenID Connect also needs CLEARPOST_OIDC_CLIENT_ID and CLEARPOST_PUBLIC_URL.');
}

/** `method` is asked at each request to the provider. */
export function discover(
  { oidc: { issuer = '', clientId = '', clientSecret } }: SignInSettings,
  method: () => ClientAuthentication | undefined = () => undefined,
): Promise<openid.Configuration> {
  const url = new URL(issuer);
  const authenticate: openid.ClientAuth = (...request) => {
    if (!clientSecret) return openid.None()(...request);
    const inBody = method() === 'client_secret_post';
    return (inBody ? openid.ClientSecretPost : openid.ClientSecretBasic)(clientSecret)(...request);
  };
  // The settings allow http: only on loopback.
  const insecure = url.protocol === 'http:' ? [openid.allowInsecureRequests] : [];
  return openid.discovery(url, clientId, undefined, authenticate, {
    timeout: TIMEOUT_SECONDS,
    execute: [...insecure, openid.enableNonRepudiationChecks],
  });
}
