import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';
import { hasErrors } from '#libs/base/findings';
import { addUp, neededBy } from '#libs/occ/expiry';
import { describeInstruction, instrumentInWords } from '#libs/occ/instructions';
import { Candidate } from '../../instructions/intake/candidate.js';
import { Intake, refusal } from '../../instructions/intake/intake.service.js';
import { intakeOf } from '../../instructions/intake/locks.js';
import { lock, rows } from '../../platform/database/sql.js';
import { Caller } from '../../platform/http/caller.js';
import { conflict } from '../../platform/http/problem.js';
import { membersFor } from './desk.service.js';
import { linesConcerned } from './lines.js';
import { DeclarationsBody, DeclarationsView } from './worksheet.schemas.js';
import { Worksheets } from './worksheets.service.js';

/** Queues the declarations that the decisions still need. */
@Injectable()
export class Declarations {
  constructor(
    private readonly db: DataSource,
    private readonly worksheets: Worksheets,
    private readonly intake: Intake,
  ) {}

  /**
   * It holds the worksheet, so that of two people who ask at once the second finds the first's. It holds the members'
   * intake too, so that a declaration submitted in any other way is either seen here or warned of this one.
   */
  queue(caller: Caller, date: string, body: DeclarationsBody): Promise<DeclarationsView> {
    const members = membersFor(caller, body.member);
    return this.worksheets.change(date, members, async (tx) => {
      const select = 'SELECT member FROM worksheets WHERE date = $1 AND ($2::text[] IS NULL OR member = ANY($2))';
      const whose = (await rows<{ member: string }>(tx, select, [date, members])).map(({ member }) => member);
      await lock(tx, ...whose.map(intakeOf));
      await this.worksheets.catchUp(tx, date, whose);

      const needed = await this.screened(tx, caller, date, whose, body);
      const sound = needed.map(({ candidate }) => candidate).filter(({ findings }) => !hasErrors(findings));
      if (needed[0] && !sound.length) throw refusal(needed[0].candidate.findings);
      const stored = await this.intake.enqueueMany(tx, sound);
      return viewOf(
        needed,
        new Map(sound.map((candidate, index) => [candidate, stored[index]?.id])),
        await conflictsIn(tx, date, whose),
      );
    });
  }

  async dryRun(caller: Caller, date: string, body: DeclarationsBody): Promise<DeclarationsView> {
    const whose = (await this.worksheets.current(date, membersFor(caller, body.member))).map(({ member }) => member);
    const needed = await this.screened(this.db.manager, caller, date, whose, body);
    this.intake.weigh(needed.map(({ candidate }) => candidate));
    return viewOf(needed, new Map(), await conflictsIn(this.db.manager, date, whose));
  }

  private async screened(
    db: EntityManager,
    caller: Caller,
    date: string,
    members: string[],
    { expected, ids = expected?.map(({ id }) => id), secure, lateReason }: DeclarationsBody,
  ): Promise<Needed[]> {
    const lines = linesConcerned(db, date, members, secure ? ['needsDeclaration', 'uncertain'] : ['needsDeclaration']);
    if (ids) lines.andWhere('line.id = ANY(:ids)', { ids });
    const confirmed = new Map(expected?.map((each) => [each.id, each]));
    const submitter = { caller, lateReason };
    const needed = (await lines.orderBy('line.symbol').addOrderBy('line.id').getMany()).flatMap(({ id, line }) => {
      const declaration = neededBy(line, secure);
      if (!declaration) return [];
      const { account, instrument } = line;
      const { type, quantity } = confirmed.get(id) ?? declaration;
      if (type !== declaration.type || quantity !== declaration.quantity)
        throw conflict(
          `${instrumentInWords(instrument)} now needs another declaration than you confirmed. Nothing was queued: look again.`,
        );
      return {
        id,
        candidate: this.intake.check({ ...declaration, businessDate: date, account, instrument }, submitter),
      };
    });
    await this.intake.screen(
      db,
      needed.map(({ candidate }) => candidate),
    );
    return needed;
  }
}

interface Needed {
  id: string;
  candidate: Candidate;
}

const conflictsIn = (db: EntityManager, date: string, members: string[]) =>
  linesConcerned(db, date, members, ['conflict']).getCount();

function viewOf(needed: Needed[], stored: Map<Candidate, string | undefined>, conflicts: number): DeclarationsView {
  const items = needed.map(({ id, candidate }): DeclarationsView['items'][number] => {
    const { instruction, findings, stake = null, approvalReason } = candidate;
    const outcome = hasErrors(findings) ? 'refused' : approvalReason ? 'pending-approval' : 'queued';
    return {
      id,
      instructionId: stored.get(candidate) ?? null,
      outcome,
      instruction,
      summary: describeInstruction(instruction),
      stake,
      findings,
    };
  });
  const taken = items.filter(({ outcome }) => outcome !== 'refused');
  const { valueGivenUp, lossTaken } = addUp(taken.flatMap(({ stake }) => stake ?? []));
  const pendingApproval = taken.filter(({ outcome }) => outcome === 'pending-approval').length;
  return {
    count: taken.length,
    pendingApproval,
    refused: items.length - taken.length,
    conflicts,
    valueGivenUp,
    lossTaken,
    items,
  };
}
