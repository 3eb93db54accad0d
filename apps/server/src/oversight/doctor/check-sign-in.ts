import { discover, requireOidcSettings } from '../../platform/access/sign-in/oidc-discovery.js';
import type { SignInSettings } from '../../platform/access/sign-in/sign-in.settings.js';
import type { HttpSettings } from '../../platform/http/http.settings.js';
import { errorCode } from '../../platform/process/error-code.js';
import { error, ok, type Result, skipped, those, warning } from './result.js';

/** The client's secret cannot be tried without a person who signs in. */
export async function checkSignIn(settings: SignInSettings & HttpSettings): Promise<Result[]> {
  if (!settings.oidc.issuer) return [skipped('No OpenID Connect provider is set, so people sign in with passwords.')];
  requireOidcSettings(settings, settings);
  let provider;
  try {
    provider = (await discover(settings)).serverMetadata();
  } catch (failure) {
    return [undiscovered(failure as Error)];
  }
  const callback = new URL('/auth/oidc/callback', settings.publicUrl).href;
  const missing = (['authorization_endpoint', 'token_endpoint', 'jwks_uri'] as const).filter((key) => !provider[key]);
  const unknown = settings.oidc.scopes.filter((scope) => provider.scopes_supported?.includes(scope) === false);
  return those(
    missing.length || provider.response_types_supported?.includes('code') === false
      ? error('The provider does not offer the authorization code flow.', 'Switch it on there, or correct oidc.issuer.')
      : ok(`The provider ${provider.issuer} answers. It must have ${callback} as a redirect URI.`),
    unknown.length > 0 &&
      warning(`The provider does not list the scope ${unknown.join(' or ')}.`, 'Check oidc.scopes against its own.'),
  );
}

function undiscovered({ message, cause }: Error): Result {
  const { status, body } = (cause ?? {}) as { status?: number; body?: { issuer?: unknown } };
  if (typeof body?.issuer === 'string')
    return error(`The provider calls itself ${JSON.stringify(body.issuer)}.`, 'Set oidc.issuer to exactly that.');
  const why = status ? `it answered ${status}` : errorCode(cause) || message;
  return error(
    `The provider's discovery document cannot be read (${why}).`,
    "Check oidc.issuer and the firewall. For the firm's own certificate authority, set NODE_EXTRA_CA_CERTS.",
  );
}
