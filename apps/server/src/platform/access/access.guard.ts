import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { Caller } from '../http/caller.js';
import { forbidden, Problem } from '../http/problem.js';
import { routeOf } from '../http/route.js';
import { KEY_REFUSED, KeysService } from './keys/keys.service.js';
import { personName } from './people/people.schemas.js';
import { actorOf } from './people/person.entity.js';
import { Cookies } from './sign-in/cookies.js';
import { Sessions } from './sign-in/sessions.service.js';

const OPEN_TO_A_TEMPORARY_PASSWORD = ['/v1/me', '/v1/me/password'];

@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly keys: KeysService,
    private readonly sessions: Sessions,
    private readonly cookies: Cookies,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const route = routeOf(context);
    if (!route) return false;
    if (route.role === 'anyone') return true;
    const request = context.switchToHttp().getRequest<FastifyRequest>();
    const caller = (request.caller = withPerson(await this.identify(request), request));
    if (caller.session?.mustChangePassword && !OPEN_TO_A_TEMPORARY_PASSWORD.includes(request.routeOptions.url ?? ''))
      throw forbidden('Your password is a temporary one. Change it first.');
    if (!caller.has(route.role)) throw forbidden(`This needs the ${route.role} role, and yours is ${caller.role}.`);
    if (route.firmWide && caller.members)
      throw forbidden('This concerns the whole firm, and you are limited to certain members.');
    return true;
  }

  /** Wrong keys are not rate-limited: a key cannot be guessed, and a limit would let one caller shut out the rest. */
  private async identify(request: FastifyRequest): Promise<Caller> {
    const [, key] = /^Bearer +(.+)$/i.exec(request.headers.authorization ?? '') ?? [];
    if (key) return (await this.keys.identify(key))?.caller ?? refuse(KEY_REFUSED);
    const token = this.cookies.read(request, 'session');
    if (token) return (await this.sessions.identify(token)) ?? refuse('The session has ended. Sign in again.');
    return refuse('Send an API key as "Authorization: Bearer KEY", or sign in.');
  }
}

function withPerson(caller: Caller, { headers }: FastifyRequest): Caller {
  const given = headers['on-behalf-of'];
  if (given === undefined) return caller;
  if (caller.session) throw new Problem(400, 'On-Behalf-Of is for programs. Whoever has signed in acts as themselves.');
  const name = personName.safeParse(String(given).replace(/^person:/, '')).data;
  if (!name)
    throw new Problem(400, 'On-Behalf-Of must be the name that a person signs in with, such as their e-mail address.');
  return caller.actingFor(actorOf({ name }));
}

function refuse(detail: string): never {
  throw new Problem(401, detail);
}
