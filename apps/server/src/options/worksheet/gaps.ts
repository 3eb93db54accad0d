// What a worksheet cannot see, and so cannot vouch for.
import type { EntityManager } from 'typeorm';
import { counted } from '#libs/base/findings';
import { describeInstruction, type Instruction } from '#libs/occ/instructions';
import { IS_LIVE } from '../../instructions/lifecycle/status.js';
import type { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { rows } from '../../platform/database/sql.js';
import type { Cause } from '../../platform/exceptions/exceptions.service.js';
import { whoseWord } from '../positions/position-books.js';
import type { Worksheet } from './worksheet.entity.js';

export const GAPS = [
  'expiry-positions-old',
  'expiry-prices-early',
  'expiry-transfer-uncounted',
  'expiry-unreported',
] as const;

export interface Gap extends Cause {
  kind: (typeof GAPS)[number];
  businessDate: string;
}

const MOST_TRANSFERS = 100;

export async function gapsIn(db: EntityManager, parts: Worksheet[], days: BusinessDays): Promise<Gap[]> {
  const gaps: Gap[] = [];
  for (const part of parts) {
    const { date, member, phase, bookSource: source, bookDate, isReported, totals } = part;
    const add = (kind: Gap['kind'], message: string, key = '') =>
      gaps.push({
        kind,
        key: `${date} ${member} ${key}`,
        message,
        member,
        businessDate: date,
        subject: 'expiry',
        subjectId: date,
      });
    const whose = `member ${member} for ${date}`;
    if (phase === 'past') {
      if (totals.inPlay && !isReported)
        add(
          'expiry-unreported',
          `OCC's exercises and assignments of ${whose} have not come, so nothing has been compared.`,
        );
      continue;
    }
    if (source && bookDate && bookDate < (source === 'firm' ? date : days.calendar.previous(date)))
      add(
        'expiry-positions-old',
        `The worksheet of ${whose} rests on ${whoseWord({ source, businessDate: bookDate })}, and lacks the trades since.`,
      );
    if (totals.onIntradayPrice)
      add(
        'expiry-prices-early',
        `The outcome of ${counted(totals.onIntradayPrice, 'position')} of ${whose} rests on prices from before the market closed.`,
      );
    for (const { id, instruction } of await uncountedTransfers(db, part, days.calendar.next(date)))
      add(
        'expiry-transfer-uncounted',
        `Instruction ${id} changes a position that the worksheet of ${whose} does not adjust for it. ${describeInstruction(instruction)}`,
        id,
      );
  }
  return gaps;
}

/** The worksheet takes off what a transfer closes in its own account. It adds nothing, and knows no contra side. */
function uncountedTransfers(db: EntityManager, { date, member }: Worksheet, nextOpenDay: string) {
  const contractDate = `(instruction #>> '{instrument,contractDate}')::date`;
  return rows<{ id: string; instruction: Instruction }>(
    db,
    `SELECT id, instruction FROM instructions
     WHERE business_date = $1 AND type IN ('account-transfer', 'cmta-transfer', 'position-adjustment') AND member = $2 AND ${IS_LIVE}
       AND (type = 'position-adjustment' OR instruction ->> 'positionEffect' = 'open') AND instruction #>> '{instrument,kind}' <> 'future'
       AND (${contractDate} >= $1 AND ${contractDate} < $3
            OR (symbol, ${contractDate}) IN (SELECT symbol, contract_date FROM series_expirations WHERE expiration_date = $1))
     ORDER BY id LIMIT ${MOST_TRANSFERS}`,
    [date, member, nextOpenDay],
  );
}
