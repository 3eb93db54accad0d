import { Injectable } from '@nestjs/common';
import { groupBy } from '#libs/base/collections';
import { statusWithout } from '#libs/occ/reconcile';
import type { WithdrawnMessages } from '../../inbound/dds/message-store.service.js';
import type { Withdrawn } from '../../inbound/files/file-kinds.service.js';
import { Packer } from '../../instructions/batches/records/packer.service.js';
import { Transitions } from '../../instructions/lifecycle/transitions.service.js';
import { lock, type Transaction } from '../../platform/database/sql.js';
import { ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import { Journal } from '../../platform/journal/journal.service.js';
import { Inbox } from '../give-ups/inbox.service.js';
import { kinds } from './acknowledgements.exceptions.js';
import { AcknowledgementsSettings } from './acknowledgements.settings.js';
import { answerOf, isVouchedFor, receiversAnswers } from './answers.js';
import { AT_OCC } from './effects.service.js';
import {
  batchesConfirmedBy,
  fatesOf,
  reopenConflicts,
  retractAnswers,
  type Retracted,
  successorsOf,
} from './retracted-rows.js';
import { MATCHING } from './turn.js';

/** Undoes what the answers of a withdrawn file did. */
@Injectable()
export class Retraction {
  constructor(
    private readonly packer: Packer,
    private readonly transitions: Transitions,
    private readonly inbox: Inbox,
    private readonly exceptions: ExceptionsService,
    private readonly journal: Journal,
    private readonly settings: AcknowledgementsSettings,
  ) {}

  /** The open answers under `keys` are then to be decided again. */
  async retract(tx: Transaction, messages: WithdrawnMessages): Promise<Withdrawn & { keys: string[] }> {
    const { actor, reason } = messages;
    await lock(tx, MATCHING);
    const answers = await retractAnswers(tx, messages);
    const change = { subject: 'acknowledgement', action: 'withdrawn', reason };
    const changes = answers.map(({ id, member }) => ({ ...change, subjectId: id, member }));
    await this.journal.record(tx, actor, changes);

    const answered = answers.flatMap(({ instructionId, was }) => (was !== 'conflicting' && instructionId) || []);
    const moved = await this.putBack(tx, answered, messages);
    const giveUps = await this.replayGiveUps(tx, answers, actor);
    const ids = answers.map(({ id }) => id);
    await this.exceptions.resolve(tx, kinds['acceptance-overturned'], ids, actor);
    const resting = [...(await successorsOf(tx, moved)), ...giveUps.responses];
    await this.holdUnsent(
      tx,
      resting.map(({ subjectId }) => subjectId),
      messages,
    );
    return {
      undone: { answersWithdrawn: answers.length, instructionsPutBack: moved.length, giveUpsWithdrawn: giveUps.gone },
      notUndone: [...resting, ...(await batchesConfirmedBy(tx, answered))],
      keys: [...answers.map(({ key }) => key), ...(await reopenConflicts(tx, answered))],
    };
  }

  private async putBack(tx: Transaction, ids: string[], { file, actor }: WithdrawnMessages): Promise<string[]> {
    const wrong = (await fatesOf(tx, ids)).filter((fate) => fate.presumed || fate.status !== statusWithout(fate));
    const reason = `The answer that its status rested on was withdrawn, with DDS file ${file.id}.`;
    for (const [to, alike] of groupBy(wrong, statusWithout)) {
      const moves = alike.map(({ id }) => ({ id, data: { withdrawnFileId: file.id } }));
      await this.transitions.apply(tx, { to, from: AT_OCC, actor, reason, isKnown: true }, moves);
    }
    return wrong.map(({ id }) => id);
  }

  /** What has not left must not leave before a person has looked. */
  private async holdUnsent(tx: Transaction, ids: string[], { file, actor }: WithdrawnMessages): Promise<void> {
    const reason = `It rests on DDS file ${file.id}, which was withdrawn.`;
    await this.packer.holdBack(tx, new Map(ids.map((id) => [id, reason])), actor);
  }

  private async replayGiveUps(tx: Transaction, answers: Retracted[], actor: string) {
    const keys = answers.filter(({ side }) => side === 'receiver').map(({ key }) => key);
    const remaining = keys.length ? await receiversAnswers(tx, keys) : [];
    const reports = remaining.map((kept) => answerOf(kept, this.settings.acknowledgements.codes));
    return this.inbox.replay(tx, keys, reports.filter(isVouchedFor), actor);
  }
}
