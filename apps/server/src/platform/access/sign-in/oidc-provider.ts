import { Injectable } from '@nestjs/common';
import * as openid from 'openid-client';
import { HttpSettings } from '../../http/http.settings.js';
import { StartError } from '../../process/start-error.js';
import { SignInSettings } from './sign-in.settings.js';

/** What ties the provider's answer to the browser that asked for it. */
export interface Challenge {
  state: string;
  nonce: string;
  verifier: string;
}

export type Claims = openid.IDToken;

const TIMEOUT_SECONDS = 10;

/** The authorization code flow, with PKCE. */
@Injectable()
export class OidcProvider {
  constructor(
    private readonly settings: SignInSettings,
    private readonly http: HttpSettings,
  ) {
    if (settings.oidc.issuer && !(settings.oidc.clientId && http.publicUrl))
      throw new StartError('OpenID Connect also needs CLEARPOST_OIDC_CLIENT_ID and CLEARPOST_PUBLIC_URL.');
  }

  async begin(): Promise<{ url: URL; challenge: Challenge }> {
    const [state, nonce, verifier] = [openid.randomState(), openid.randomNonce(), openid.randomPKCECodeVerifier()];
    const url = openid.buildAuthorizationUrl(await this.discover(), {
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
    const config = await this.discover();
    const url = this.callback();
    url.search = new URL(answer, url).search;
    const checks = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: verifier };
    const tokens = await openid.authorizationCodeGrant(config, url, checks);
    const claims = tokens.claims();
    if (!claims) throw new Error('The provider gave no ID token');
    // Many providers keep all but `sub` out of the ID token.
    const { nameClaim, groupsClaim, grants } = this.settings.oidc;
    const isComplete = nameClaim in claims && (!grants.length || groupsClaim in claims);
    if (isComplete || !config.serverMetadata().userinfo_endpoint) return claims;
    return { ...(await openid.fetchUserInfo(config, tokens.access_token, claims.sub)), ...claims };
  }

  private callback(): URL {
    return new URL('/auth/oidc/callback', this.http.publicUrl);
  }

  /** At each sign-in rather than at start, so that a provider that is down keeps nothing else from working. */
  private discover(): Promise<openid.Configuration> {
    const { issuer = '', clientId = '', clientSecret } = this.settings.oidc;
    const url = new URL(issuer);
    const authentication = clientSecret ? openid.ClientSecretBasic(clientSecret) : openid.None();
    // The settings allow http: only on loopback.
    const insecure = url.protocol === 'http:' ? [openid.allowInsecureRequests] : [];
    return openid.discovery(url, clientId, undefined, authentication, {
      timeout: TIMEOUT_SECONDS,
      execute: [...insecure, openid.enableNonRepudiationChecks],
    });
  }
}
