import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { lock, type Transaction } from '../../database/sql.js';
import { forbidden, Problem } from '../../http/problem.js';
import { SYSTEM } from '../../journal/journal.service.js';
import { personName } from '../people/people.schemas.js';
import { lockPerson, PeopleService } from '../people/people.service.js';
import { Person } from '../people/person.entity.js';
import { type Claims, hasTooManyGroups, NOT_KNOWN } from './oidc-provider.js';
import { Sessions, type SignedIn } from './sessions.service.js';
import { SignInSettings } from './sign-in.settings.js';
import type { Grant } from './sign-in.settings.js';

/** The provider says who someone is. Whether they get in, and as what, is decided here. */
@Injectable()
export class OidcAdmission {
  constructor(
    private readonly db: DataSource,
    private readonly people: PeopleService,
    private readonly sessions: Sessions,
    private readonly settings: SignInSettings,
  ) {}

  /** The reason for a refusal goes to the audit trail. */
  async admit(claims: Claims, address: string): Promise<SignedIn | undefined> {
    const name = personName.safeParse(claims[this.settings.oidc.nameClaim]).data;
    try {
      return await this.db.transaction(async (tx) => {
        await lock(tx, 'oidc');
        const grant = this.grantFor(claims);
        const oidcSubject = `${claims.iss} ${claims.sub}`;
        const person =
          (await lockPerson(tx, { oidcSubject })) ??
          (await this.meet(tx, oidcSubject, this.trusted(name, claims), grant));
        if (person.disabledAt) throw forbidden('The person is disabled.');
        const granted = grant ? await this.people.grant(tx, SYSTEM, person, { members: null, ...grant }) : person;
        return this.sessions.startForPerson(tx, granted, address);
      });
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      await this.sessions.recordRefusal('oidc', address, name, error.message);
      return undefined;
    }
  }

  private grantFor(claims: Claims): Grant | undefined {
    const { grants, groupsClaim } = this.settings.oidc;
    const groups: unknown[] = [claims[groupsClaim]].flat();
    const grant = grants.find(({ group }) => groups.includes(group));
    if (grant || !grants.length) return grant;
    if (groupsClaim in claims) throw forbidden(`The claim ${groupsClaim} names no group that has a grant.`);
    if (hasTooManyGroups(claims, groupsClaim))
      throw forbidden(
        `The provider left out the claim ${groupsClaim}, as the person is in too many groups. ` +
          'Have it send only the groups assigned to this application, or grant by application roles.',
      );
    throw forbidden(`The provider sent no claim ${groupsClaim}. Check oidc.groupsClaim and oidc.scopes.`);
  }

  private trusted(name: string | undefined, { email_verified: verified }: Claims): string {
    const { nameClaim } = this.settings.oidc;
    if (!name) throw forbidden(`The claim ${nameClaim} is missing, or is not usable as a name.`);
    if (nameClaim === 'email' && (verified === false || verified === 'false'))
      throw forbidden('The provider has not verified the address.');
    if (nameClaim === 'email' && verified === NOT_KNOWN)
      throw forbidden("The provider's user information did not say whether this address is verified.");
    return name;
  }

  /** A first sign-in. It never takes over someone who has a password, or another identity at the provider. */
  private async meet(tx: Transaction, oidcSubject: string, name: string, grant?: Grant): Promise<Person> {
    const expected = await lockPerson(tx, { name });
    if (expected) {
      if (expected.signsInWith !== 'oidc' || expected.oidcSubject) throw forbidden("The name is someone else's.");
      await tx.update(Person, expected.id, { oidcSubject });
      return expected;
    }
    if (!grant) throw forbidden('No admin has added this person.');
    const credentials = { oidcSubject, passwordHash: null, mustChangePassword: false };
    return this.people.insert(tx, SYSTEM, { ...grant, name, signsInWith: 'oidc' }, credentials);
  }
}
