import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { chunked } from '#libs/base/collections';
import { membersOf } from '#libs/occ/dds';
import { matchAnswers, sidesOf } from '#libs/occ/reconcile';
import { MessageStore, type WithdrawnMessages } from '../../inbound/dds/message-store.service.js';
import { lock, nextIds, type Transaction } from '../../platform/database/sql.js';
import { FirmSettings } from '../../platform/firm/firm.settings.js';
import { Sweeps } from '../../platform/jobs/sweeps.service.js';
import { SYSTEM } from '../../platform/journal/journal.service.js';
import { Inbox } from '../give-ups/inbox.service.js';
import { AcknowledgementsSettings } from './acknowledgements.settings.js';
import {
  answerOf,
  type ArrivedAnswer,
  type Decided,
  isVouchedFor,
  keysToRetry,
  membersAmong,
  queueAnswers,
  storeDecisions,
  takeUnread,
  undecidedAnswers,
  type Unread,
} from './answers.js';
import { BatchChanged, Effects } from './effects.service.js';
import { Retraction } from './retraction.service.js';
import { trackedFor } from './tracked.js';
import { MATCHING } from './turn.js';
import { Watch } from './watch.service.js';

const SWEEP = 'acknowledgements';
const AT_ONCE = 2500;

/** Matches OCC's answers to instructions, a slice to a transaction. */
@Injectable()
export class Matcher {
  private readonly rules: AcknowledgementsSettings['acknowledgements'];

  constructor(
    private readonly db: DataSource,
    private readonly effects: Effects,
    private readonly inbox: Inbox,
    private readonly watch: Watch,
    retraction: Retraction,
    settings: AcknowledgementsSettings,
    firm: FirmSettings,
    store: MessageStore,
    sweeps: Sweeps,
  ) {
    const { members } = settings.acknowledgements;
    this.rules = { ...settings.acknowledgements, members: members.length ? members : firm.members };
    const withdrawn = async (tx: Transaction, messages: WithdrawnMessages) => {
      const { keys, ...result } = await retraction.retract(tx, messages);
      await this.decide(tx, keys);
      return result;
    };
    store.listen({ stored: queueAnswers, withdrawn, wake: SWEEP });
    sweeps.define({ name: SWEEP, schedule: [10], run: (stopping) => this.sweep(stopping) });
  }

  async inTurn<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    try {
      return await this.db.transaction(async (tx) => {
        await lock(tx, MATCHING);
        return work(tx);
      });
    } catch (error) {
      if (error instanceof BatchChanged) return this.inTurn(work);
      throw error;
    }
  }

  /** Decides the new answers, and again the undecided ones that have their keys or these. */
  async decide(tx: Transaction, keys: string[], fresh: ArrivedAnswer[] = []): Promise<void> {
    const earlier = await undecidedAnswers(tx, [...keys, ...fresh.map(({ key }) => key)]);
    const all = [...earlier.map((kept) => answerOf(kept, this.rules.codes)), ...fresh];
    const answers = all.filter(isVouchedFor);
    const tracked = await trackedFor(
      tx,
      answers.filter(({ aside }) => !aside),
    );
    const decided = [
      ...matchAnswers(answers, tracked, this.rules),
      ...all.filter((answer) => !isVouchedFor(answer)).map((answer) => unvouched(answer, fresh)),
    ];
    await this.effects.apply(tx, decided, SYSTEM);
    await storeDecisions(tx, decided);
    await this.inbox.receive(tx, fresh);
  }

  private async sweep(stopping: AbortSignal): Promise<void> {
    for (const keys of chunked(await keysToRetry(this.db.manager), AT_ONCE)) {
      stopping.throwIfAborted();
      await this.inTurn((tx) => this.decide(tx, keys));
    }
    while (await this.inTurn((tx) => this.readSome(tx))) stopping.throwIfAborted();
    await this.watch.presume(stopping);
    await this.watch.look();
  }

  private async readSome(tx: Transaction): Promise<boolean> {
    const arrivals = await takeUnread(tx, AT_ONCE);
    if (arrivals.length) await this.decide(tx, [], await this.answersOf(tx, arrivals));
    return arrivals.length > 0;
  }

  private async answersOf(tx: Transaction, arrivals: Unread[]): Promise<ArrivedAnswer[]> {
    const { members, codes } = this.rules;
    const named = [...new Set(arrivals.flatMap(({ record }) => membersOf(record)))];
    const membership = {
      ours: new Set([...members, ...(await membersAmong(tx, named))]),
      isComplete: members.length > 0,
    };
    const told = new Set<string>();
    const answers: ArrivedAnswer[] = [];
    for (const { content, heardBy, ...arrival } of arrivals) {
      const { record, memberLimit } = arrival;
      const audience = memberLimit ? { ours: new Set(memberLimit), isComplete: true } : membership;
      for (const side of sidesOf(record, audience, codes)) {
        const answer = answerOf({ ...arrival, side, id: '' }, codes);
        if (!isVouchedFor(answer) || heardBy.includes(side) || told.has(side + content)) continue;
        told.add(side + content);
        answers.push(answer);
      }
    }
    const ids = await nextIds(tx, 'acknowledgements', answers.length);
    return answers.map((answer, index) => ({ ...answer, id: ids[index] ?? '' }));
  }
}

/** Release 0.1.0 kept such answers. One waits for a person, or for a copy that counts for its member. */
function unvouched(answer: ArrivedAnswer, fresh: ArrivedAnswer[]): Decided {
  const isCopy = ({ key, side, meaning }: ArrivedAnswer) =>
    key === answer.key && side === answer.side && meaning === answer.meaning;
  const explanation = 'It was handed in with a key that is limited to other members.';
  return [answer, { status: fresh.some(isCopy) ? 'repeated' : 'unmatched', explanation }];
}
