import { Body, Controller, Get, Ip, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { TakesSecret } from '../../http/bodies.js';
import { Caller, WhoCalls } from '../../http/caller.js';
import { Route } from '../../http/route.js';
import { PeopleService } from '../people/people.service.js';
import { Cookies } from './cookies.js';
import { Sessions, type SignedIn } from './sessions.service.js';
import {
  KeySignIn,
  MeView,
  PasswordChange,
  PasswordSignIn,
  SessionView,
  SignInMethodsView,
} from './sign-in.schemas.js';
import { SignIn } from './sign-in.service.js';
import { SignInSettings } from './sign-in.settings.js';

const Reply = () => Res({ passthrough: true });

@Controller()
export class SignInController {
  constructor(
    private readonly signIn: SignIn,
    private readonly sessions: Sessions,
    private readonly people: PeopleService,
    private readonly cookies: Cookies,
    private readonly settings: SignInSettings,
  ) {}

  @Get('auth/methods')
  @Route({ summary: 'The ways to sign in', role: 'anyone', returns: SignInMethodsView })
  async methods() {
    const { issuer, label } = this.settings.oidc;
    const oidc = issuer ? { label, url: '/auth/oidc' } : null;
    return { password: await this.people.anyHasPassword(), key: true, oidc };
  }

  @Get('auth/session')
  @Route({ summary: 'Whom this browser is signed in as, if anyone', role: 'anyone', returns: SessionView })
  async session(@Req() request: FastifyRequest) {
    const token = this.cookies.read(request, 'session');
    return { me: token ? ((await this.sessions.identify(token)) ?? null) : null };
  }

  @Post('auth/password')
  @TakesSecret()
  @Route({ summary: 'Sign in with a name and a password, for a session cookie', role: 'anyone', returns: MeView })
  async withPassword(
    @Body({ schema: PasswordSignIn }) given: PasswordSignIn,
    @Ip() address: string,
    @Reply() reply: FastifyReply,
  ) {
    return this.welcome(reply, await this.signIn.withPassword(given, address));
  }

  @Post('auth/key')
  @TakesSecret()
  @Route({ summary: 'Sign in with an API key, for a session that ends with the key', role: 'anyone', returns: MeView })
  async withKey(@Body({ schema: KeySignIn }) { key }: KeySignIn, @Ip() address: string, @Reply() reply: FastifyReply) {
    return this.welcome(reply, await this.signIn.withKey(key, address));
  }

  @Post('auth/sign-out')
  @Route({ summary: "End this browser's session, if it has one", role: 'anyone' })
  async signOut(@Req() request: FastifyRequest, @Reply() reply: FastifyReply) {
    const token = this.cookies.read(request, 'session');
    if (token) await this.sessions.end(token);
    this.cookies.clear(reply, 'session');
  }

  @Get('v1/me')
  @Route({ summary: 'Who is calling, and with what rights', role: 'viewer', returns: MeView })
  me(@WhoCalls() caller: Caller) {
    return caller;
  }

  @Post('v1/me/password')
  @TakesSecret()
  @Route({ summary: 'Change your own password, ending your other sessions', role: 'viewer', returns: MeView })
  async changePassword(
    @WhoCalls() caller: Caller,
    @Body({ schema: PasswordChange }) change: PasswordChange,
    @Ip() address: string,
    @Reply() reply: FastifyReply,
  ) {
    return this.welcome(reply, await this.signIn.changePassword(caller, change, address));
  }

  private welcome(reply: FastifyReply, { token, caller }: SignedIn): Caller {
    this.cookies.set(reply, 'session', token);
    return caller;
  }
}
