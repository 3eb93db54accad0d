import { Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { HttpSettings } from '../../http/http.settings.js';
import { isServedOverTls } from '../../http/security.js';

const COOKIES = {
  session: { sameSite: 'strict' },
  // Lax, since the provider's site sends the browser back.
  oidc: { sameSite: 'lax', maxAge: 600 },
} as const;

type Kind = keyof typeof COOKIES;

/** Values are base64url, so they need no decoding. */
@Injectable()
export class Cookies {
  private readonly secure: boolean;

  constructor(
    private readonly host: HttpAdapterHost,
    settings: HttpSettings,
  ) {
    this.secure = isServedOverTls(settings);
  }

  read({ headers }: FastifyRequest, kind: Kind): string | undefined {
    return new RegExp(`(?:^|; *)${this.name(kind)}=([\\w-]+)`).exec(headers.cookie ?? '')?.[1];
  }

  set(reply: FastifyReply, kind: Kind, value: string): void {
    this.host.httpAdapter.setCookie(reply, this.name(kind), value, this.options(kind));
  }

  clear(reply: FastifyReply, kind: Kind): void {
    this.host.httpAdapter.clearCookie(reply, this.name(kind), this.options(kind));
  }

  /** With the prefix, a browser lets no other host of the firm's domain set the cookie. */
  private name(kind: Kind): string {
    return `${this.secure ? '__Host-' : ''}clearpost_${kind}`;
  }

  private options(kind: Kind) {
    return { ...COOKIES[kind], httpOnly: true, secure: this.secure };
  }
}
