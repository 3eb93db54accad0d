import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { DataSource, type FindOptionsWhere } from 'typeorm';
import { Clock } from '../../calendar/clock.js';
import { isUniqueViolation, type Transaction } from '../../database/sql.js';
import { keyset, type ListQuery } from '../../http/listing.js';
import { conflict, found } from '../../http/problem.js';
import { Journal } from '../../journal/journal.service.js';
import { hashPassword, temporaryPassword } from './passwords.js';
import type { NewPerson, PersonChange, PersonReset } from './people.schemas.js';
import { actorOf, Person } from './person.entity.js';

type Credentials = Pick<Person, 'passwordHash' | 'mustChangePassword' | 'oidcSubject'>;

/** Keeps the row from changing until the transaction ends. */
export const lockPerson = (tx: Transaction, where: FindOptionsWhere<Person>): Promise<Person | null> =>
  tx.findOne(Person, { where, lock: { mode: 'pessimistic_write' } });

/** People are disabled, never deleted, so a name in the audit trail always means one person. */
@Injectable()
export class PeopleService {
  constructor(
    private readonly db: DataSource,
    private readonly journal: Journal,
    private readonly clock: Clock,
  ) {}

  async add(actor: string, { password, ...wanted }: NewPerson) {
    const { credentials, temporaryPassword } = await newCredentials(wanted, password);
    const person = await this.db
      .transaction((tx) => this.insert(tx, actor, wanted, credentials))
      .catch((error: unknown) => {
        throw isUniqueViolation(error) ? conflict(`There is already a person named ${wanted.name}.`) : error;
      });
    return { ...person, temporaryPassword };
  }

  async insert(tx: Transaction, actor: string, wanted: NewPerson, credentials: Credentials): Promise<Person> {
    const { name, role, members = null, signsInWith } = wanted;
    const history = { createdBy: actor, createdAt: this.clock.now(), lastSignedInAt: null, disabledAt: null };
    const person = await tx.save(Person, { name, role, members, signsInWith, ...credentials, ...history });
    await this.record(tx, actor, 'added', person);
    return person;
  }

  list(query: ListQuery) {
    return keyset(this.db.createQueryBuilder(Person, 'person'), query, { by: ['name'], direction: 'ASC' });
  }

  all(): Promise<Person[]> {
    return this.db.manager.find(Person, { order: { name: 'ASC' } });
  }

  async get(id: string): Promise<Person> {
    return found(await this.db.manager.findOneBy(Person, { id }), `person ${id}`);
  }

  named(name: string): Promise<Person | null> {
    return this.db.manager.findOneBy(Person, { name });
  }

  anyHasPassword(): Promise<boolean> {
    return this.db.manager.existsBy(Person, { signsInWith: 'password' });
  }

  change(actor: string, id: string, change: PersonChange): Promise<Person> {
    return this.withPerson(id, (tx, person) => this.grant(tx, actor, person, change));
  }

  /** Holds at once, in open sessions too. */
  async grant(tx: Transaction, actor: string, person: Person, change: PersonChange): Promise<Person> {
    const { role = person.role, members = person.members } = change;
    if (role === person.role && isDeepStrictEqual(members, person.members)) return person;
    return this.update(tx, actor, 'changed', person, { role, members });
  }

  disable(actor: string, id: string): Promise<Person> {
    return this.withPerson(id, async (tx, person) =>
      person.disabledAt ? person : this.shutOut(tx, actor, 'disabled', person, { disabledAt: this.clock.now() }),
    );
  }

  enable(actor: string, id: string): Promise<Person> {
    return this.withPerson(id, async (tx, person) =>
      person.disabledAt ? this.update(tx, actor, 'enabled', person, { disabledAt: null }) : person,
    );
  }

  /** A new password; or, for someone who signs in at the provider, a fresh tie to whoever has the name there. */
  async reset(actor: string, id: string, { password }: PersonReset) {
    const { credentials, temporaryPassword } = await newCredentials(await this.get(id), password);
    const reset = await this.withPerson(id, (tx, person) => this.shutOut(tx, actor, 'reset', person, credentials));
    return { ...reset, temporaryPassword };
  }

  setOwnPassword(tx: Transaction, person: Person, passwordHash: string): Promise<Person> {
    return this.shutOut(tx, actorOf(person), 'password-changed', person, { passwordHash, mustChangePassword: false });
  }

  private withPerson(id: string, work: (tx: Transaction, person: Person) => Promise<Person>): Promise<Person> {
    return this.db.transaction(async (tx) => work(tx, found(await lockPerson(tx, { id }), `person ${id}`)));
  }

  /** An update that also ends the person's sessions. */
  private async shutOut(tx: Transaction, actor: string, action: string, person: Person, values: Partial<Person>) {
    await tx.query('DELETE FROM sessions WHERE person_id = $1', [person.id]);
    return this.update(tx, actor, action, person, values);
  }

  private async update(tx: Transaction, actor: string, action: string, person: Person, values: Partial<Person>) {
    await tx.update(Person, person.id, values);
    const updated = { ...person, ...values };
    await this.record(tx, actor, action, updated);
    return updated;
  }

  private record(tx: Transaction, actor: string, action: string, { id, name, role, members, signsInWith }: Person) {
    const data = { name, role, members, signsInWith };
    return this.journal.record(tx, actor, { subject: 'person', subjectId: id, action, member: null, data });
  }
}

async function newCredentials({ signsInWith }: Pick<Person, 'signsInWith'>, given?: string) {
  if (signsInWith === 'oidc' && given) throw conflict('Someone who signs in with OpenID Connect has no password here.');
  const temporary = signsInWith === 'password' && !given ? temporaryPassword() : null;
  const password = given ?? temporary;
  const passwordHash = password && (await hashPassword(password));
  return {
    credentials: { passwordHash, mustChangePassword: Boolean(temporary), oidcSubject: null },
    temporaryPassword: temporary,
  };
}
