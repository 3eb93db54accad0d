// OCC's layouts of these are not at hand. They follow standard FIXML and OCC's stock-loan reports.
import { createHash } from 'node:crypto';
import type { XmlElement } from '#libs/files/fixml';
import { element, ROLE } from '../clearing/fields.js';
import type { Holding } from '../clearing/ledger.js';
import { deliverableOf, type Price, type Product } from '../clearing/option-setup.js';
import { instrumentElement, parties, type Place } from '../clearing/places.js';
import { checkDigit } from '../stock-loan/market.js';
import type { ExpiredPosition } from './expire.js';

export type Stamp = { RptID: string; BizDt: string };

export interface PositionDay {
  start: Holding | undefined;
  end: Holding;
  deposited: number;
  exercised: number;
  assigned: number;
}

const quantity = (Typ: string, { long, short }: Partial<Holding>) =>
  element('Qty', { Typ, Long: long?.toString(), Short: short?.toString() });

function holder({ account, instrument }: Place): XmlElement[] {
  const series = element('Instrmt', { ...instrumentElement(instrument).attributes, MatDt: instrument.contractDate });
  return [element('Pty', { ID: 'OCC', R: ROLE.clearingOrganization }), ...parties(account, ROLE.clearing), series];
}

export function positionMessage(stamp: Stamp, place: Place, day: PositionDay): XmlElement {
  const quantities = [
    day.start && quantity('SOD', day.start),
    quantity('FIN', day.end),
    day.deposited && quantity('IAS', { long: day.deposited }),
    day.exercised && quantity('EX', { long: day.exercised }),
    day.assigned && quantity('AS', { short: day.assigned }),
  ];
  return element('PosRpt', { ...stamp, ReqTyp: '0' }, ...holder(place), ...quantities.flatMap((each) => each || []));
}

export function exerciseMessage(stamp: Stamp, place: Place, contracts: number): XmlElement {
  const codes = { TxnTyp: '1', Actn: '1', Stat: '3' };
  return element('PosMntRpt', { ...stamp, ...codes }, ...holder(place), quantity('EX', { long: contracts }));
}

export function assignmentMessage(stamp: Stamp, position: ExpiredPosition): XmlElement {
  const attributes = { ...stamp, UndSetPx: position.underlyingPrice, AsgnMeth: 'R' };
  return element('AsgnRpt', attributes, ...holder(position), quantity('AS', { short: position.assigned }));
}

export function productMessage(stamp: Stamp, product: Product): XmlElement {
  const style = product.style === 'european' ? 'E' : 'A';
  const settlement = product.settlement === 'cash' ? 'C' : 'P';
  return element(
    'SecDef',
    stamp,
    element('Instrmt', {
      Sym: product.symbol,
      CFI: `OX${style}X${settlement}${product.deliverable ? 'N' : 'S'}`,
      Mult: product.multiplier,
      StrkMult: '1',
      SettlOnOpenFlag: product.settlesOnOpen ? 'Y' : 'N',
    }),
    ...deliverableOf(product).map((part) =>
      element(
        'Undly',
        'cash' in part ? { Sym: 'USD', CashAmt: part.cash } : { Sym: part.symbol, CFI: 'EXXXXX', Qty: part.quantity },
      ),
    ),
  );
}

export function priceMessage(stamp: Stamp, { symbol, close, cusip = madeUpCusip(symbol) }: Price): XmlElement {
  return element(
    'MktDataFull',
    stamp,
    element('Instrmt', { Sym: symbol, ID: cusip, Src: '1' }),
    element('Full', { Typ: '5', Px: close, Ccy: 'USD', Dt: stamp.BizDt }),
  );
}

/** The made-up stocks that are lent never begin with 99. */
function madeUpCusip(symbol: string): string {
  const base = `99${createHash('sha256').update(symbol).digest('hex').slice(0, 6).toUpperCase()}`;
  return `${base}${checkDigit(base)}`;
}
