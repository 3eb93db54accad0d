import { Injectable } from '@nestjs/common';
import { chunked, groupBy } from '#libs/base/collections';
import { type Finding, FindingList, hasErrors, type Place } from '#libs/base/findings';
import { positionKey } from '#libs/occ/book';
import { readDecisionTable, type Wish } from '#libs/occ/expiry';
import { accountInWords, instrumentInWords } from '#libs/occ/instructions';
import { SpooledFile } from '../../platform/archive/spooled-file.js';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { Clock } from '../../platform/calendar/clock.js';
import type { Transaction } from '../../platform/database/sql.js';
import { Caller } from '../../platform/http/caller.js';
import { conflict, found, invalid } from '../../platform/http/problem.js';
import { Journal } from '../../platform/journal/journal.service.js';
import { findings } from './codes.js';
import { membersFor } from './desk.service.js';
import { linesConcerned } from './lines.js';
import { wishOf, WorksheetLine } from './worksheet.entity.js';
import { DecisionsBody } from './worksheet.schemas.js';
import { Worksheets } from './worksheets.service.js';

interface Chosen {
  line: WorksheetLine;
  wish: Wish | null;
  path: string;
  place?: Place;
}

/** Records what holders want. A request is taken whole or not at all. */
@Injectable()
export class Decisions {
  constructor(
    private readonly worksheets: Worksheets,
    private readonly journal: Journal,
    private readonly days: BusinessDays,
    private readonly clock: Clock,
  ) {}

  decide(caller: Caller, date: string, { decisions, acceptAutomatic, member }: DecisionsBody): Promise<number> {
    const members = membersFor(caller, member);
    return this.change(date, members, async (tx) => {
      const ids = decisions.map(({ id }) => id);
      const lines = await linesConcerned(tx, date, members, ['positions'])
        .andWhere('line.id = ANY(:ids)', { ids })
        .getMany();
      const byId = new Map(lines.map((line) => [line.id, line]));
      const chosen = decisions.map(({ id, wanted, version }, index): Chosen => {
        const line = found(byId.get(id), `position ${id} on the worksheet of ${date}`);
        if (version !== undefined && version !== line.version)
          throw conflict(
            `${instrumentInWords(line.line.instrument)} has been decided meanwhile, by ${line.decidedBy}. Look at it again.`,
          );
        return { line, wish: wanted, path: `decisions.${index}.wanted` };
      });
      const rest = acceptAutomatic
        ? (await plainlyAutomatic(tx, date, members)).filter(({ line }) => !byId.has(line.id))
        : [];
      return this.store(tx, caller, date, [...chosen, ...rest]);
    });
  }

  async decideByFile(caller: Caller, date: string, file: SpooledFile) {
    const table = await readDecisionTable(file.read(), date);
    if (hasErrors(table.findings)) throw invalid(table.findings);
    const count = await this.change(date, caller.members, async (tx) => {
      const roots = [...new Set(table.decisions.map(({ instrument }) => instrument.symbol))];
      const lines = await linesConcerned(tx, date, caller.members, ['positions'])
        .andWhere('line.symbol = ANY(:roots)', { roots })
        .getMany();
      const byKey = new Map(lines.map((line) => [line.positionKey, line]));
      const strays: Finding[] = [];
      const chosen = table.decisions.flatMap(({ account, instrument, wish, place }): Chosen[] => {
        const line = byKey.get(positionKey(account, instrument));
        if (line) return [{ line, wish, path: 'wanted', place }];
        const message = `The worksheet of ${date} has no long position of ${instrumentInWords(instrument)} in ${accountInWords(account)}. Check the row, or hand in the day's positions first.`;
        strays.push(findings.error('not-on-worksheet', '', message, place));
        return [];
      });
      return this.store(tx, caller, date, chosen, strays);
    });
    return { count, blank: table.blank, findings: table.findings };
  }

  private change(date: string, members: string[] | null, work: (tx: Transaction) => Promise<number>): Promise<number> {
    if (this.days.rules.enforce && date < this.days.current())
      throw conflict(`The expiry of ${date} has passed. Its worksheet is a record now.`);
    return this.worksheets.change(date, members, work);
  }

  private async store(
    tx: Transaction,
    caller: Caller,
    date: string,
    chosen: Chosen[],
    earlier: Finding[] = [],
  ): Promise<number> {
    const faults = new FindingList();
    faults.add([...earlier, ...faultsOf(chosen)]);
    if (faults.errors) throw invalid(faults.list());

    const by = { decidedBy: caller.name, decidedAt: this.clock.now() };
    for (const [member, own] of groupBy(chosen, ({ line }) => line.member)) {
      const wishes = new Map(
        own.map(({ line, wish }) => [line.id, { ...by, wish: wish === null ? null : String(wish) }]),
      );
      await this.worksheets.workOut(tx, date, member, [...new Set(own.map(({ line }) => line.symbol))], wishes);
    }
    for (const some of chunked(chosen))
      await this.journal.record(
        tx,
        caller.name,
        some.map((each) => entryOf(each, caller)),
      );
    return chosen.length;
  }
}

async function plainlyAutomatic(tx: Transaction, date: string, members: string[] | null): Promise<Chosen[]> {
  const undecided = await linesConcerned(tx, date, members, ['undecided']).getMany();
  return undecided
    .filter(({ concerns, line }) => !concerns.includes('undecidedAtRisk') && !line.declarations.length)
    .map((line) => ({ line, wish: line.line.automatic ? 'all' : 'none', path: 'acceptAutomatic' }));
}

function faultsOf(chosen: Chosen[]): Finding[] {
  const seen = new Set<string>();
  return chosen.flatMap(({ line: { id, line }, wish, path, place }) => {
    const name = instrumentInWords(line.instrument);
    if (seen.has(id))
      return findings.error('decided-twice', path, `${name} is decided twice in this request. Keep one.`, place);
    seen.add(id);
    if (typeof wish !== 'number' || (wish >= 0 && wish <= line.available)) return [];
    const message = `${wish} cannot be exercised of ${name}, of which ${line.available} are available. Give a number up to that, "all" or "none".`;
    return findings.error('wanted-exceeds-position', path, message, place);
  });
}

/** With what the decider saw. */
function entryOf({ line: { id, member, date, line, wish: was }, wish }: Chosen, { onBehalfOf }: Caller) {
  const { account, instrument, available, close } = line;
  const data = {
    date,
    account,
    instrument,
    available,
    close,
    wanted: wish,
    was: wishOf(was),
    onBehalfOf: onBehalfOf ?? undefined,
  };
  return { subject: 'expiry-position', subjectId: id, action: 'decided', member, data };
}
