import { Controller, Get, Query, Redirect, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { found } from '../../http/problem.js';
import { Route } from '../../http/route.js';
import { log } from '../../process/log.js';
import { Cookies } from './cookies.js';
import { OidcAdmission } from './oidc-admission.service.js';
import { OidcProvider } from './oidc-provider.js';
import { OidcStart } from './sign-in.schemas.js';
import { SignInSettings } from './sign-in.settings.js';

/** The browser keeps it while it is at the provider, so any node can finish what another began. */
const Pending = OidcStart.extend({ state: z.string(), nonce: z.string(), verifier: z.string() });

const FAILED = { url: '/?signInError=failed' };
const REFUSED = { url: '/?signInError=refused' };

@Controller('auth/oidc')
export class OidcController {
  constructor(
    private readonly provider: OidcProvider,
    private readonly admission: OidcAdmission,
    private readonly cookies: Cookies,
    private readonly settings: SignInSettings,
  ) {}

  @Get()
  @Redirect()
  @Route({ summary: "Send the browser to the firm's OpenID Connect provider", role: 'anyone', status: 302 })
  async begin(@Query({ schema: OidcStart }) { returnTo }: OidcStart, @Res({ passthrough: true }) reply: FastifyReply) {
    this.requireProvider();
    const begun = await this.provider.begin().catch(logFailure);
    if (!begun) return FAILED;
    const pending = JSON.stringify({ ...begun.challenge, returnTo });
    this.cookies.set(reply, 'oidc', Buffer.from(pending).toString('base64url'));
    return { url: begun.url.href };
  }

  @Get('callback')
  @Redirect()
  @Route({
    summary: 'Where the provider sends the browser back',
    description: 'It goes on to `returnTo` with a session, or to `/?signInError=refused` or `/?signInError=failed`.',
    role: 'anyone',
    status: 302,
  })
  async finish(@Req() request: FastifyRequest, @Res({ passthrough: true }) reply: FastifyReply) {
    this.requireProvider();
    const pending = readPending(this.cookies.read(request, 'oidc'));
    this.cookies.clear(reply, 'oidc');
    const claims = pending && (await this.provider.finish(request.url, pending).catch(logFailure));
    if (!claims) return FAILED;
    const signedIn = await this.admission.admit(claims, request.ip);
    if (!signedIn) return REFUSED;
    this.cookies.set(reply, 'session', signedIn.token);
    return { url: pending.returnTo };
  }

  private requireProvider(): void {
    found(this.settings.oidc.issuer, 'OpenID Connect provider in the settings');
  }
}

function readPending(cookie = '') {
  try {
    return Pending.parse(JSON.parse(Buffer.from(cookie, 'base64url').toString()));
  } catch {
    return undefined;
  }
}

function logFailure(err: Error & { error?: unknown }): undefined {
  log.warn({ err, providerSays: err.error }, 'Signing in with OpenID Connect failed');
}
