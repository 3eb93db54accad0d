import type { z } from 'zod';
import { Calendar } from '#libs/base/calendar';
import { type FixmlMessage, writeElement } from '#libs/files/fixml';
import { answerTo } from './clearing/answers.js';
import { attribute, quantity } from './clearing/fields.js';
import { judge, rejected, typeOf } from './clearing/judge.js';
import type { Position } from './clearing/ledger.js';
import { prepareExpiry } from './clearing/option-setup.js';
import { positionKeyOf } from './clearing/places.js';
import { positionAt } from './clearing/positions.js';
import type { AnswerEntry, Entry } from './entries.js';
import type { Inspection } from './inspect.js';
import type { Outbox } from './outbox.js';
import type { SimulatorRecord } from './record.js';
import { offerOf, type setupSchema, termsOf } from './setup.js';
import { chanceFor, openingPosition, type Switches } from './switches.js';

export interface Offer {
  allocationId: string;
  member: string;
  quantity: number;
}

// Nine digits, as in the guides, and far from the ids that anyone would give a trade by hand.
const FIRST_REPORT_ID = 880_000_000;

/** Turns each file, and each piece of setting up, into entries on the record, all at once or not at all. */
export class ClearingHouse {
  private readonly opening = (key: string) => openingPosition(this.switches, key);

  constructor(
    private readonly record: SimulatorRecord,
    private readonly outbox: Outbox,
    private readonly switches: Switches,
    private readonly now: () => Date,
  ) {}

  receive(file: { number: number; name: string }, { messages, refusal, sha256 }: Inspection): void {
    const { record, switches, opening } = this;
    const at = this.now().toISOString();
    const ledger = record.ledger.draft();
    const entries: Entry[] = [];
    let answered = record.answers.length;

    for (const [index, placed] of messages.entries()) {
      const { element, line, raw } = placed;
      const number = record.messages.length + index + 1;
      const businessDate = businessDateOf(placed);
      const contraRefuses = chanceFor(switches, `contra ${number}`).chance(switches.contraRefuses);
      const { interim, final } = refusal
        ? rejected(`File refused: ${refusal}`)
        : judge(element, { ledger, opening, businessDate: businessDate ?? '' }, contraRefuses);
      const outcome = final.says === 'accepted' ? 'accepted' : 'rejected';
      entries.push({
        entry: 'message',
        number,
        file: file.name,
        line,
        type: typeOf(element),
        xml: raw,
        outcome,
        reason: final.reason,
      });

      for (const ruling of interim ? [interim, final] : [final]) {
        const report = answerTo(
          element,
          ruling,
          { RptID: reportId(answered + 1), BizDt: businessDate, TxnTm: at },
          ledger,
        );
        if (!report) continue;
        const answer = { number: ++answered, message: number, says: ruling.says, xml: writeElement(report) };
        const lagMs = interim && ruling === final ? switches.contraDelayMs : 0;
        entries.push({ entry: 'answer', ...answer, ...this.outbox.plan(answer, switches, lagMs) });
      }
    }
    const { number, name } = file;
    entries.push({
      entry: 'file',
      number,
      at,
      name,
      sha256,
      messages: messages.length,
      refusal,
      changes: ledger.changes(),
    });
    record.append(entries);
  }

  setUp({ positions, trades, giveUps, ...forExpiry }: z.output<typeof setupSchema>): Offer[] {
    const ledger = this.record.ledger.draft();
    prepareExpiry(ledger, forExpiry);
    for (const { long, short, deposited, ...place } of positions) {
      ledger.set('position', positionKeyOf(place), { long, short, deposited });
    }
    for (const trade of trades) ledger.set('trade', trade.tradeReportId, termsOf(trade));

    const now = this.now();
    const notices: AnswerEntry[] = [];
    const offers = giveUps.map((giveUp) => {
      const number = this.record.answers.length + notices.length + 1;
      const BizDt = giveUp.businessDate ?? new Calendar().businessDate(now);
      const stamp = { RptID: reportId(number), BizDt, TxnTm: now.toISOString() };
      const offer = offerOf(giveUp, stamp, chanceFor(this.switches, `give-up ${number}`));
      const allocationId = attribute(offer, 'ID');
      ledger.set('giveUp', allocationId, { offer, answered: false });
      // An offer is no answer to anything, so the switches leave it alone.
      notices.push({
        entry: 'answer',
        number,
        says: 'unclaimed',
        xml: writeElement(offer),
        fate: 'send',
        due: [0],
        rank: number,
      });
      return { allocationId, member: giveUp.member, quantity: quantity(offer, 'Qty') };
    });
    this.record.append([...notices, { entry: 'setup', changes: ledger.changes() }]);
    return offers;
  }

  position(key: string): Position {
    return positionAt({ ledger: this.record.ledger, opening: this.opening }, key);
  }
}

function reportId(answerNumber: number): string {
  return String(FIRST_REPORT_ID + answerNumber);
}

function businessDateOf({ element, batch }: FixmlMessage): string | undefined {
  return element.attributes.BizDt ?? batch?.element.attributes.BizDt;
}
