import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import { forbidden } from './problem.js';

/** Each role can do all that the ones before it can. */
export const ROLES = ['viewer', 'submitter', 'approver', 'admin'] as const;
export type Role = (typeof ROLES)[number];

export interface Session {
  id: string;
  personId: string | null;
  signedInWith: 'password' | 'oidc' | 'key';
  mustChangePassword: boolean;
  expiresAt: Date;
}

export class Caller {
  constructor(
    /** As the journal shows it: `key:back-office`. */
    readonly name: string,
    readonly role: Role,
    /** The clearing members it is limited to; null for all. */
    readonly members: string[] | null,
    /** Null for a bearer key. */
    readonly session: Session | null = null,
    /** The person that a program says it acts for, as the journal would show them. */
    readonly onBehalfOf: string | null = null,
  ) {}

  actingFor(person: string): Caller {
    return new Caller(this.name, this.role, this.members, this.session, person);
  }

  /** Whether the caller, or the person that it acts for, is one of these. */
  isAmong(actors: (string | null)[]): boolean {
    return actors.some((actor) => actor && (actor === this.name || actor === this.onBehalfOf));
  }

  has(role: Role): boolean {
    return ROLES.indexOf(this.role) >= ROLES.indexOf(role);
  }

  /** What belongs to no one member is seen only by callers without a limit. */
  sees(member: string | null): boolean {
    return !this.members || (member !== null && this.members.includes(member));
  }

  seesAll(members: string[]): boolean {
    return members.length ? members.every((member) => this.sees(member)) : this.sees(null);
  }

  requireMember(member: string): void {
    if (!this.sees(member)) throw forbidden(`You may not act for clearing member ${member}.`);
  }

  /** Keeps a query to the caller's members, by its `member` column. */
  confine<Entity extends ObjectLiteral>(query: SelectQueryBuilder<Entity>): SelectQueryBuilder<Entity> {
    if (!this.members) return query;
    return query.andWhere(`${query.alias}.member IN (:...callerMembers)`, { callerMembers: this.members });
  }

  /** The same for things such as files, by a `members` array: the caller must see every one. */
  confineShared<Entity extends ObjectLiteral>(query: SelectQueryBuilder<Entity>): SelectQueryBuilder<Entity> {
    if (!this.members) return query;
    const members = `${query.alias}.members`;
    return query.andWhere(`${members} <@ :callerMembers AND ${members} <> '{}'`, { callerMembers: this.members });
  }
}

declare module 'fastify' {
  interface FastifyRequest {
    caller?: Caller;
  }
}

export const WhoCalls = createParamDecorator(
  (_: unknown, context: ExecutionContext) => context.switchToHttp().getRequest<FastifyRequest>().caller,
);
