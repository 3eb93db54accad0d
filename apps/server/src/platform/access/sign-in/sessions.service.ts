import { Injectable } from '@nestjs/common';
import { DataSource, IsNull, LessThanOrEqual, MoreThan } from 'typeorm';
import { Clock } from '../../calendar/clock.js';
import type { Transaction } from '../../database/sql.js';
import { Caller, type Session } from '../../http/caller.js';
import { Journal } from '../../journal/journal.service.js';
import { type KnownKey, KeysService, SETTINGS_ADMIN } from '../keys/keys.service.js';
import { KeysSettings } from '../keys/keys.settings.js';
import { hashOf, newToken } from '../keys/tokens.js';
import { actorOf, Person } from '../people/person.entity.js';
import { SessionEntity } from './session.entity.js';
import { SignInSettings } from './sign-in.settings.js';

/** So that a busy page does not write at every request. */
const SEEN_EVERY_MS = 10_000;

/** Who is behind a refused sign-in. */
const NOBODY = 'anonymous';

export interface SignedIn {
  token: string;
  caller: Caller;
}

type Holder = Pick<Caller, 'name' | 'role' | 'members'> & Pick<Session, 'signedInWith' | 'mustChangePassword'>;

/** A session holds no rights of its own: they are read from its person or key at every request. */
@Injectable()
export class Sessions {
  constructor(
    private readonly db: DataSource,
    private readonly keys: KeysService,
    private readonly journal: Journal,
    private readonly clock: Clock,
    private readonly settings: SignInSettings,
    private readonly keySettings: KeysSettings,
  ) {}

  /** The transaction must hold the person's row, so that no session slips past a reset. */
  async startForPerson(tx: Transaction, person: Person, address: string): Promise<SignedIn> {
    await tx.update(Person, person.id, { lastSignedInAt: this.clock.now() });
    return this.start(tx, newToken(), { personId: person.id }, personAsHolder(person), address);
  }

  startForKey(tx: Transaction, { id, caller }: KnownKey, address: string): Promise<SignedIn> {
    const token = newToken();
    const owner = id ? { keyId: id } : { adminKeyProof: this.adminKeyProof(token) };
    return this.start(tx, token, owner, keyAsHolder(caller), address);
  }

  async identify(token: string): Promise<Caller | undefined> {
    const now = this.clock.now();
    const session = await this.db.manager.findOneBy(SessionEntity, {
      sha256: hashOf(token),
      expiresAt: MoreThan(now),
      lastSeenAt: MoreThan(new Date(now.getTime() - this.settings.signIn.idleMinutes * 60_000)),
    });
    const holder = session && (await this.holderOf(session, token));
    if (!holder) return undefined;
    if (now.getTime() - session.lastSeenAt.getTime() >= SEEN_EVERY_MS)
      await this.db.manager.update(SessionEntity, session.id, { lastSeenAt: now });
    return callerOf(holder, session);
  }

  async end(token: string): Promise<void> {
    const { name = NOBODY, session } = (await this.identify(token)) ?? {};
    if (!session) return;
    await this.db.transaction(async (tx) => {
      const { affected } = await tx.delete(SessionEntity, session.id);
      if (affected) await this.record(tx, name, 'ended', session.id);
    });
  }

  /** `name` is only ever that of a known person: what else is typed there may be a password. */
  recordRefusal(signedInWith: Session['signedInWith'], address: string, name?: string, reason?: string) {
    return this.record(this.db.manager, NOBODY, 'refused', '', { signedInWith, address, name }, reason);
  }

  private async start(tx: Transaction, token: string, owner: Partial<SessionEntity>, holder: Holder, address: string) {
    const now = this.clock.now();
    const expiresAt = new Date(now.getTime() + this.settings.signIn.sessionHours * 3_600_000);
    await tx.delete(SessionEntity, { expiresAt: LessThanOrEqual(now) });
    const session = await tx.save(SessionEntity, { ...owner, sha256: hashOf(token), lastSeenAt: now, expiresAt });
    await this.record(tx, holder.name, 'started', session.id, { signedInWith: holder.signedInWith, address });
    return { token, caller: callerOf(holder, session) };
  }

  private async holderOf({ personId, keyId, adminKeyProof }: SessionEntity, token: string) {
    if (personId) {
      const person = await this.db.manager.findOneBy(Person, { id: personId, disabledAt: IsNull() });
      return person && personAsHolder(person);
    }
    if (!keyId) return adminKeyProof === this.adminKeyProof(token) ? keyAsHolder(SETTINGS_ADMIN) : null;
    const key = await this.keys.live('id', keyId);
    return key && keyAsHolder(key.caller);
  }

  private adminKeyProof(token: string): string {
    return hashOf(`${token} ${this.keySettings.adminKey ?? ''}`);
  }

  private record(tx: Transaction, actor: string, action: string, subjectId: string, data?: object, reason?: string) {
    return this.journal.record(tx, actor, { subject: 'session', subjectId, action, member: null, data, reason });
  }
}

function personAsHolder(person: Person): Holder {
  const { role, members, signsInWith, mustChangePassword } = person;
  return { name: actorOf(person), role, members, signedInWith: signsInWith, mustChangePassword };
}

function keyAsHolder({ name, role, members }: Caller): Holder {
  return { name, role, members, signedInWith: 'key', mustChangePassword: false };
}

function callerOf({ name, role, members, ...how }: Holder, { id, personId, expiresAt }: SessionEntity): Caller {
  return new Caller(name, role, members, { id, personId, expiresAt, ...how });
}
