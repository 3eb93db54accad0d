import { randomUUID, scrypt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { type PasswordMethod, type Transport, TransportError, type TransportOptions } from '#libs/files/transport';
import { rows, type Transaction } from '../database/sql.js';
import { ExceptionsService } from '../exceptions/exceptions.service.js';
import { Lease } from '../jobs/lease.js';
import { kinds } from './connections.exceptions.js';
import { ConnectionsSettings } from './connections.settings.js';

const REFUSED = kinds['sftp-login-refused'];

/** Longer than a server takes to refuse, and short enough that a node that dies in its turn costs little. */
const TURN_SECONDS = 10;
const LOOK_EVERY_MS = 25;
const MOST_DOUBLINGS = 4;

export interface Applicant {
  account: string;
  /** All that decides whether the login is accepted. */
  secrets: string;
}

/** It must await `beforeLogin` before it sends the user name. */
export type Opener = (hooks: Pick<TransportOptions, 'beforeLogin' | 'onPasswordTaken'>) => Promise<Transport>;

export type LoginGuard = Pick<Logins, 'attempt' | 'allowAnother'>;

interface Refusal {
  credentials: string;
  /** 0 after one login that was cut, which may have been the network's doing. */
  count: number;
  reason: string;
  nextTryAt: Date;
  isDue: boolean;
}

/**
 * Keeps a wrong password from locking the firm out. An account's logins take turns, across all nodes, so that the
 * first refusal is on record before another try is made.
 */
@Injectable()
export class Logins {
  private readonly marks = new Map<string, Promise<string>>();

  constructor(
    private readonly db: DataSource,
    private readonly exceptions: ExceptionsService,
    private readonly lease: Lease,
    private readonly settings: ConnectionsSettings,
  ) {}

  async attempt(applicant: Applicant, open: Opener): Promise<Transport> {
    let earlier = await this.requireDue(applicant);
    const [holder, over] = [randomUUID(), new AbortController()];
    let isTrying = false;
    let turn: Promise<void> | undefined;
    let transport: Transport | undefined;
    let knownMethod: PasswordMethod | undefined;
    let takenBy: PasswordMethod | undefined;
    try {
      transport = await open({
        beforeLogin: async () => {
          await (turn = this.takeTurn(applicant, holder, over.signal));
          earlier = await this.requireDue(applicant);
          knownMethod = await this.methodOf(applicant);
          isTrying = true;
          return knownMethod ?? methodAfter(earlier);
        },
        onPasswordTaken: (method) => (takenBy = method),
      });
      if (takenBy && takenBy !== knownMethod) await this.rememberMethod(applicant, takenBy);
      await this.accepted(applicant, earlier);
      return transport;
    } catch (error) {
      await transport?.close();
      if (isTrying && error instanceof TransportError && ['login', 'login-cut'].includes(error.problem)) {
        const mayBeChance = error.problem === 'login-cut' && !earlier;
        await this.refused(applicant, mayBeChance ? 0 : (earlier?.count ?? 0) + 1, error);
      }
      throw error;
    } finally {
      over.abort();
      // A turn that cannot be given back lapses.
      await turn?.then(() => this.db.query('DELETE FROM sftp_turns WHERE holder = $1', [holder])).catch(() => {});
    }
  }

  /** An operator's word: each refused login of the account may be tried once more. */
  async allowAnother(tx: Transaction, account: string): Promise<void> {
    await tx.query('UPDATE sftp_refusals SET next_try_at = clock_timestamp() WHERE account = $1', [account]);
  }

  private async takeTurn({ account }: Applicant, holder: string, signal: AbortSignal): Promise<void> {
    const take = `INSERT INTO sftp_turns VALUES ($1, $2, clock_timestamp() + make_interval(secs => $3))
                  ON CONFLICT (account) DO UPDATE SET holder = excluded.holder, until = excluded.until
                    WHERE sftp_turns.until <= clock_timestamp() RETURNING 1`;
    const seconds = Math.min(TURN_SECONDS, this.lease.seconds);
    while (!(await rows(this.db.manager, take, [account, holder, seconds])).length)
      await sleep(LOOK_EVERY_MS, undefined, { signal });
  }

  /** Gives the last refusal of these credentials, if they may be tried again. */
  private async requireDue(applicant: Applicant): Promise<Refusal | undefined> {
    const all = await rows<Refusal>(
      this.db.manager,
      `SELECT credentials, count, reason, next_try_at AS "nextTryAt", next_try_at <= clock_timestamp() AS "isDue"
       FROM sftp_refusals WHERE account = $1`,
      [applicant.account],
    );
    const mark = all.length ? await this.markOf(applicant) : undefined;
    const refusal = all.find(({ credentials }) => credentials === mark);
    if (!refusal || refusal.isDue) return refusal;
    // A node that has the right password will have resolved it.
    await this.lease.transaction((tx) => this.raise(tx, applicant, refusal));
    throw new TransportError('login', describe(refusal));
  }

  private async methodOf({ account }: Applicant): Promise<PasswordMethod | undefined> {
    const select = 'SELECT method FROM sftp_password_methods WHERE account = $1';
    return (await rows<{ method: PasswordMethod }>(this.db.manager, select, [account]))[0]?.method;
  }

  private async rememberMethod({ account }: Applicant, method: PasswordMethod): Promise<void> {
    const upsert = 'INSERT INTO sftp_password_methods VALUES ($1, $2) ON CONFLICT (account) DO UPDATE SET method = $2';
    await this.db.query(upsert, [account, method]);
  }

  private async accepted({ account }: Applicant, earlier?: Refusal): Promise<void> {
    const forget = 'DELETE FROM sftp_refusals WHERE account = $1 AND credentials = $2';
    if (earlier) await this.db.query(forget, [account, earlier.credentials]);
    await this.exceptions.resolve(this.db.manager, REFUSED, [account]);
  }

  private async refused(applicant: Applicant, count: number, { message }: TransportError): Promise<void> {
    const minutes = count && this.settings.sftp.loginRetryMinutes * 2 ** Math.min(count - 1, MOST_DOUBLINGS);
    const values = [applicant.account, await this.markOf(applicant), count, message.replaceAll('\0', ''), minutes];
    await this.lease.transaction(async (tx) => {
      const [refusal] = await rows<Refusal>(
        tx,
        `INSERT INTO sftp_refusals VALUES ($1, $2, $3, $4, clock_timestamp() + make_interval(mins => $5))
         ON CONFLICT (account, credentials) DO UPDATE SET count = $3, reason = $4, next_try_at = excluded.next_try_at
         RETURNING count, reason, next_try_at AS "nextTryAt"`,
        values,
      );
      if (count) await this.raise(tx, applicant, refusal as Refusal);
    });
  }

  private raise(tx: Transaction, { account }: Applicant, refusal: Refusal): Promise<void> {
    return this.exceptions.raise(tx, REFUSED, [{ key: account, message: describe(refusal) }]);
  }

  /** Tells a changed password from the refused one. Slow and short, since a refused password may yet be the right one. */
  private markOf({ account, secrets }: Applicant): Promise<string> {
    const key = `${account} ${secrets}`;
    const mark = this.marks.get(key) ?? slowHash(secrets, account, 3).then((bytes) => bytes.toString('hex'));
    this.marks.set(key, mark);
    return mark;
  }
}

/** While neither way of giving the password has ever worked, only the first login tries both. Later ones take them in turn. */
function methodAfter(refusal?: Refusal): PasswordMethod | undefined {
  if (!refusal?.count) return undefined;
  return refusal.count % 2 ? 'password' : 'keyboard-interactive';
}

const slowHash = promisify<string, string, number, Buffer>(scrypt);

const describe = ({ count, reason, nextTryAt }: Refusal) =>
  `${reason} That is refusal ${count} in a row. So that the account is not locked, the next try waits until ` +
  `${nextTryAt.toISOString()}, or for a new key or password, or for an operator.`;
