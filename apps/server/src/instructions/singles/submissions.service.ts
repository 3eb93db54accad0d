import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { hasErrors } from '#libs/base/findings';
import { endFrozenHolder } from '../../platform/database/in-turn.js';
import { errorCode, isUniqueViolation, lock, type Transaction, tryLockShared } from '../../platform/database/sql.js';
import { Problem } from '../../platform/http/problem.js';
import { Candidate, type Submitter } from '../intake/candidate.js';
import { type Attempt, bodyHash, earlierAnswers, rememberKeys } from '../intake/idempotency.js';
import { Intake, refusal } from '../intake/intake.service.js';
import { intakesOf, locksOf } from '../intake/locks.js';
import type { InstructionEntity } from '../lifecycle/instruction.entity.js';

const LARGEST_GROUP = 200;
const WAIT_MS = 2;
const MOST_WAITS = 4;
const PARKED_MS = 100;

export interface Receipt {
  instruction: InstructionEntity;
  /** The answer was given before, to the same Idempotency-Key. */
  replayed: boolean;
}

interface Submission {
  body: unknown;
  submitter: Submitter;
  key?: string;
  resolve(receipt: Receipt): void;
  reject(error: unknown): void;
}

/** Single instructions. Those that arrive while a commit is under way share the next one; each is answered after it. */
@Injectable()
export class Submissions implements OnApplicationShutdown {
  private waiting: Submission[] = [];
  /** Behind an upload of their member. They wait apart, so that they hold up no other member. */
  private parked: Submission[] = [];
  private unparking?: Promise<void>;
  private draining?: Promise<void>;

  constructor(
    private readonly db: DataSource,
    private readonly intake: Intake,
  ) {}

  submit(body: unknown, submitter: Submitter, key?: string): Promise<Receipt> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ body, submitter, key, resolve, reject });
      this.draining ??= this.drain();
    });
  }

  /** The HTTP server does not wait for a request whose caller has hung up. */
  async onApplicationShutdown(): Promise<void> {
    while (this.draining ?? this.unparking) await (this.draining ?? this.unparking);
  }

  private async drain(): Promise<void> {
    while (this.waiting.length) {
      await this.linger();
      await this.commit(this.nextGroup());
    }
    this.draining = undefined;
  }

  /** Much of a commit's cost is the same for few as for many, so a crowd waits a moment while it grows. One alone does not. */
  private async linger(): Promise<void> {
    for (let [seen, waits] = [1, 0]; this.waiting.length > seen && waits < MOST_WAITS; waits++) {
      seen = this.waiting.length;
      // The last group's answers go out first, or writing them would use up the wait.
      await nextTurn();
      await sleep(WAIT_MS);
    }
  }

  /** A key's second use waits for the next group, where it finds the first. */
  private nextGroup(): Submission[] {
    const keys = new Set<string>();
    const repeat = this.waiting
      .slice(0, LARGEST_GROUP)
      .findIndex(({ key }) => key && (keys.has(key) || !keys.add(key)));
    return this.waiting.splice(0, repeat < 0 ? LARGEST_GROUP : repeat);
  }

  private async commit(group: Submission[], isRetry = false): Promise<void> {
    try {
      const { outcomes, busy } = await this.db.transaction((tx) => this.admit(tx, group));
      if (busy.length)
        this.park(
          group.filter((submission) => !outcomes.has(submission)),
          busy,
        );
      for (const [submission, outcome] of outcomes) {
        if (outcome instanceof Problem) submission.reject(outcome);
        else submission.resolve(outcome);
      }
    } catch (error) {
      if (isRetry || !isSurelyRolledBack(error)) return group.forEach((submission) => submission.reject(error));
      for (const submission of group) await this.commit([submission], true);
    }
  }

  private park(submissions: Submission[], busy: string[]): void {
    this.parked.push(...submissions);
    this.unparking ??= this.unpark(busy);
  }

  private async unpark(busy: string[]): Promise<void> {
    await sleep(PARKED_MS);
    // If the database is away, their next try says so.
    for (const name of busy) await endFrozenHolder(this.db, name).catch(() => {});
    this.waiting = [...this.waiting, ...this.parked.splice(0)];
    this.unparking = undefined;
    this.draining ??= this.drain();
  }

  private async admit(tx: Transaction, group: Submission[]) {
    const all = group.map((submission) => this.read(submission));
    const busy = await tryLockShared(tx, intakesOf(all.flatMap(({ candidate }) => candidate ?? [])));
    const entries = all.filter(
      ({ candidate }) => !candidate || !intakesOf([candidate]).some((name) => busy.includes(name)),
    );
    const attempts = entries.flatMap(({ attempt }) => attempt ?? []);
    const checked = entries.flatMap(({ candidate }) => candidate ?? []);
    await lock(tx, ...attempts.map(({ key }) => `idempotency ${key}`), ...checked.flatMap(locksOf));

    const earlier = await earlierAnswers(tx, attempts);
    const fresh = entries.flatMap(({ attempt, candidate }) =>
      candidate && !(attempt && earlier.has(attempt)) ? candidate : [],
    );
    await this.intake.screen(tx, fresh);
    const passed = fresh.filter(({ findings }) => !hasErrors(findings));
    const stored = await this.intake.enqueue(tx, passed);

    const outcomes = new Map<Submission, Receipt | Problem>();
    const uses: [Attempt, InstructionEntity][] = [];
    for (const { submission, attempt, candidate, problem } of entries) {
      const before = attempt && earlier.get(attempt);
      const instruction = candidate && stored[passed.indexOf(candidate)];
      if (attempt && instruction) uses.push([attempt, instruction]);
      if (before)
        outcomes.set(submission, before instanceof Problem ? before : { instruction: before, replayed: true });
      else if (instruction) outcomes.set(submission, { instruction, replayed: false });
      else outcomes.set(submission, problem ?? refusal(candidate.findings));
    }
    await rememberKeys(tx, uses);
    return { outcomes, busy };
  }

  private read(submission: Submission) {
    const { body, submitter, key } = submission;
    const attemptFor = (member?: string) =>
      key ? { key, member, caller: submitter.caller, bodySha256: bodyHash(body) } : undefined;
    try {
      const candidate: Candidate = this.intake.check(body, submitter);
      return { submission, candidate, attempt: attemptFor(candidate.member) };
    } catch (problem) {
      if (!(problem instanceof Problem)) throw problem;
      return { submission, problem, attempt: attemptFor() };
    }
  }
}

/** A lost race or one member's bad data. After a lost connection the commit may have happened, so it is never retried. */
const isSurelyRolledBack = (error: unknown): boolean =>
  isUniqueViolation(error) || /^(22|40P01)/.test(errorCode(error));
