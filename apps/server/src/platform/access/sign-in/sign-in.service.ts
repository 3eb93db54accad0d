import { Injectable } from '@nestjs/common';
import { DataSource, IsNull } from 'typeorm';
import type { Transaction } from '../../database/sql.js';
import type { Caller } from '../../http/caller.js';
import { findings } from '../../http/codes.js';
import { conflict, invalid, Problem } from '../../http/problem.js';
import { KEY_REFUSED, KeysService } from '../keys/keys.service.js';
import { hashPassword, isPassword } from '../people/passwords.js';
import { personName } from '../people/people.schemas.js';
import { lockPerson, PeopleService } from '../people/people.service.js';
import type { Person } from '../people/person.entity.js';
import { Sessions, type SignedIn } from './sessions.service.js';
import type { PasswordChange, PasswordSignIn } from './sign-in.schemas.js';
import { Throttle } from './throttle.service.js';

@Injectable()
export class SignIn {
  constructor(
    private readonly db: DataSource,
    private readonly people: PeopleService,
    private readonly keys: KeysService,
    private readonly sessions: Sessions,
    private readonly throttle: Throttle,
  ) {}

  async withPassword({ name, password }: PasswordSignIn, address: string): Promise<SignedIn> {
    const signedIn = await this.ifPasswordFits(personName.safeParse(name).data ?? '', password, address, (tx, person) =>
      this.sessions.startForPerson(tx, person, address),
    );
    if (!signedIn) throw new Problem(401, 'The name or the password is wrong.');
    return signedIn;
  }

  async withKey(given: string, address: string): Promise<SignedIn> {
    const name = `a key from ${address}`;
    await this.throttle.admit(name, address);
    const key = await this.keys.identify(given.trim());
    if (!key) {
      await this.sessions.recordRefusal('key', address);
      throw new Problem(401, KEY_REFUSED);
    }
    return this.db.transaction(async (tx) => {
      await this.throttle.forgive(tx, name, address);
      return this.sessions.startForKey(tx, key, address);
    });
  }

  /** Ends every session of the person, and starts a new one for this browser. */
  async changePassword({ session }: Caller, change: PasswordChange, address: string): Promise<SignedIn> {
    if (!session?.personId || session.signedInWith !== 'password')
      throw conflict('You did not sign in with a password, so there is none to change.');
    const { name } = await this.people.get(session.personId);
    const hash = await hashPassword(change.newPassword);
    const signedIn = await this.ifPasswordFits(name, change.currentPassword, address, async (tx, person) =>
      this.sessions.startForPerson(tx, await this.people.setOwnPassword(tx, person, hash), address),
    );
    if (!signedIn) throw invalid([findings.error('bad-request', 'currentPassword', 'The current password is wrong.')]);
    return signedIn;
  }

  private async ifPasswordFits(
    name: string,
    password: string,
    address: string,
    admit: (tx: Transaction, person: Person) => Promise<SignedIn>,
  ): Promise<SignedIn | undefined> {
    await this.throttle.admit(name, address);
    const known = await this.people.named(name);
    const passwordHash = known?.disabledAt ? null : known?.passwordHash;
    if ((await isPassword(password, passwordHash)) && passwordHash) {
      const signedIn = await this.db.transaction(async (tx) => {
        // The person may have been reset or disabled while the password was being checked.
        const person = await lockPerson(tx, { name, passwordHash, disabledAt: IsNull() });
        if (!person) return undefined;
        await this.throttle.forgive(tx, name, address);
        return admit(tx, person);
      });
      if (signedIn) return signedIn;
    }
    await this.sessions.recordRefusal('password', address, known?.name);
    return undefined;
  }
}
