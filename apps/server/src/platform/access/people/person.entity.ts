import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import type { Role } from '../../http/caller.js';

export const SIGN_IN_WAYS = ['password', 'oidc'] as const;

@Entity('people')
export class Person {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) id!: string;
  @Column('text') name!: string;
  @Column('text') role!: Role;
  @Column('text', { array: true, nullable: true }) members!: string[] | null;
  @Column('text') signsInWith!: (typeof SIGN_IN_WAYS)[number];
  @Column('text', { nullable: true }) passwordHash!: string | null;
  @Column('boolean') mustChangePassword!: boolean;
  /** Issuer and `sub`, from the first sign-in on: a provider may give a name to someone else later. */
  @Column('text', { nullable: true }) oidcSubject!: string | null;
  @Column('text') createdBy!: string;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz', { nullable: true }) lastSignedInAt!: Date | null;
  @Column('timestamptz', { nullable: true }) disabledAt!: Date | null;
}

export const actorOf = ({ name }: Pick<Person, 'name'>): string => `person:${name}`;
