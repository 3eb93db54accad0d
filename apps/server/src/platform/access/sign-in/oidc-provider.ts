import { Injectable } from '@nestjs/common';
import * as openid from 'openid-client';
import { isObject } from '#libs/base/collections';
import { HttpSettings } from '../../http/http.settings.js';
import { log } from '../../process/log.js';
import { type ClientAuthentication, discover, requireOidcSettings } from './oidc-discovery.js';
import { CLIENT_AUTHENTICATIONS, SignInSettings } from './sign-in.settings.js';

/** What ties the provider's answer to the browser that asked for it. */
export interface Challenge {
  state: string;
  nonce: string;
  verifier: string;
}

export type Claims = openid.IDToken;

/** In place of `email_verified`, where the provider may have a verdict on the address that could not be had. */
export const NOT_KNOWN = 'not-known';

/** Microsoft Entra then leaves the groups out, and puts a pointer to its own API in their place. */
export const hasTooManyGroups = ({ _claim_names: elsewhere, hasgroups }: Claims, groupsClaim: string): boolean =>
  (isObject(elsewhere) && groupsClaim in elsewhere) ||
  (groupsClaim === 'groups' && (hasgroups === true || hasgroups === 'true'));

/**
 * The authorization code flow, with PKCE. The provider is discovered at each sign-in rather than at start,
 * so that one that is down keeps nothing else from working.
 */
@Injectable()
export class OidcProvider {
  private lastTaken?: ClientAuthentication;

  constructor(
    private readonly settings: SignInSettings,
    private readonly http: HttpSettings,
  ) {
    requireOidcSettings(settings, http);
  }

  async begin(): Promise<{ url: URL; challenge: Challenge }> {
    const [state, nonce, verifier] = [openid.randomState(), openid.randomNonce(), openid.randomPKCECodeVerifier()];
    const url = openid.buildAuthorizationUrl(await discover(this.settings), {
      redirect_uri: this.callback().href,
      scope: [...new Set(['openid', ...this.settings.oidc.scopes])].join(' '),
      code_challenge: await openid.calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
      state,
      nonce,
    });
    return { url, challenge: { state, nonce, verifier } };
  }

  /** `answer` is the URL that the browser came back to. */
  async finish(answer: string, { state, nonce, verifier }: Challenge): Promise<Claims> {
    let method: ClientAuthentication | undefined;
    const config = await discover(this.settings, () => method);
    const url = this.callback();
    url.search = new URL(answer, url).search;
    const checks = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: verifier };
    let refusal: unknown;
    // A code is not used up by a request whose client was refused.
    for (method of this.methodsFor(config)) {
      const tokens = await openid.authorizationCodeGrant(config, url, checks).catch((error: unknown) => {
        if (!isClientRefused(error)) throw error;
        refusal = error;
      });
      if (!tokens) continue;
      this.lastTaken = method;
      const claims = tokens.claims();
      if (!claims) throw new Error('The provider gave no ID token');
      return this.completed(claims, config, tokens.access_token);
    }
    throw refusal;
  }

  /** What a provider lists does not settle it: some hold each client to one way, and some misread an escaped header. */
  private methodsFor(config: openid.Configuration): ClientAuthentication[] {
    const { clientAuthentication, clientSecret } = this.settings.oidc;
    if (clientAuthentication || !clientSecret) return [clientAuthentication ?? 'client_secret_basic'];
    const listed = config.serverMetadata().token_endpoint_auth_methods_supported;
    const likely = CLIENT_AUTHENTICATIONS.filter((method) => listed?.includes(method));
    return [...new Set([this.lastTaken ?? [], likely, CLIENT_AUTHENTICATIONS].flat())];
  }

  /** Many providers keep all but `sub` out of the ID token, or put an address in it and not whether it is verified. */
  private async completed(claims: Claims, config: openid.Configuration, accessToken: string): Promise<Claims> {
    const { nameClaim, groupsClaim, grants } = this.settings.oidc;
    const lacksGroups = grants.length > 0 && !(groupsClaim in claims) && !hasTooManyGroups(claims, groupsClaim);
    const isUsable = nameClaim in claims && !lacksGroups;
    const lacksVerdict = nameClaim === 'email' && !('email_verified' in claims);
    if ((isUsable && !lacksVerdict) || !config.serverMetadata().userinfo_endpoint) return claims;
    try {
      const info = await openid.fetchUserInfo(config, accessToken, claims.sub);
      const addresses = [info.email, claims.email].filter((email) => typeof email === 'string');
      const isOfAnother = new Set(addresses.map((email) => email.toLowerCase())).size > 1;
      return { ...info, ...(isOfAnother && 'email_verified' in info && { email_verified: NOT_KNOWN }), ...claims };
    } catch (err) {
      if (!isUsable) throw err;
      // Only a first sign-in rests on the address, so the others need not fail with it.
      log.warn({ err }, 'The OpenID Connect provider gave no user information');
      return { ...claims, email_verified: NOT_KNOWN };
    }
  }

  private callback(): URL {
    return new URL('/auth/oidc/callback', this.http.publicUrl);
  }
}

function isClientRefused(error: unknown): boolean {
  const { status, error: code } = error as { status?: number; error?: string };
  return status === 401 || ['invalid_client', 'unauthorized_client', 'invalid_request'].includes(code ?? '');
}
