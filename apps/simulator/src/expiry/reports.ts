import type { XmlElement } from '#libs/files/fixml';
import { placeOf } from '../clearing/places.js';
import { type House, positionAt } from '../clearing/positions.js';
import type { ExpiredPosition } from './expire.js';
import {
  assignmentMessage,
  exerciseMessage,
  positionMessage,
  priceMessage,
  productMessage,
  type Stamp,
} from './messages.js';

// Far from the ids of answers.
const FIRST_REPORT_ID = 890_000_001;

/** The id goes by the place in the ledger, so a report that is put out again for a date corrects the first. */
const stampOf = ({ businessDate }: House, place: number): Stamp => ({
  RptID: String(FIRST_REPORT_ID + place),
  BizDt: businessDate,
});

/** Notes in the ledger what it reports: the next day starts from that. */
export function positionReport(house: House): XmlElement[] {
  const { ledger, businessDate } = house;
  return ledger.keys('position').flatMap((key, index) => {
    const { deposited, ...end } = positionAt(house, key);
    const last = ledger.get('reported', key);
    const isCorrection = last?.businessDate === businessDate;
    const start = isCorrection ? last.start : last?.end;
    const expired = ledger.get('expired', `${businessDate} ${key}`);
    const exercised = noticesOf(house, key).reduce((sum, each) => sum + each, expired?.exercised ?? 0);
    const isOpen = end.long || end.short || start?.long || start?.short;
    if (!isOpen && !isCorrection && !expired && !exercised) return [];

    ledger.set('reported', key, { businessDate, start, end });
    const day = { start, end, deposited, exercised, assigned: expired?.assigned ?? 0 };
    return positionMessage(stampOf(house, index), placeOf(key), day);
  });
}

export const productReport = (house: House, symbols?: string[]): XmlElement[] =>
  chosen(house, 'product', symbols, (stamp, symbol) => productMessage(stamp, house.ledger.get('product', symbol)!));

export const priceReport = (house: House, symbols?: string[]): XmlElement[] =>
  chosen(house, 'price', symbols, (stamp, symbol) => priceMessage(stamp, house.ledger.get('price', symbol)!));

/** One message for each of the day's notices, and one for each position exercised at expiry. */
export function exerciseReport(house: House, expired: ExpiredPosition[]): XmlElement[] {
  const noticed = house.ledger
    .keys('position')
    .flatMap((key) => noticesOf(house, key).map((exercised) => ({ ...placeOf(key), exercised })));
  return [...noticed, ...expired]
    .filter(({ exercised }) => exercised > 0)
    .map((position, index) => exerciseMessage(stampOf(house, index), position, position.exercised));
}

export const assignmentReport = (house: House, expired: ExpiredPosition[]): XmlElement[] =>
  expired.filter(({ assigned }) => assigned > 0).map((each, index) => assignmentMessage(stampOf(house, index), each));

const noticesOf = ({ ledger, businessDate }: House, key: string) =>
  ledger.get('notices', `${businessDate} ${key}`) ?? [];

function chosen(
  house: House,
  book: 'product' | 'price',
  symbols: string[] | undefined,
  message: (stamp: Stamp, symbol: string) => XmlElement,
): XmlElement[] {
  return house.ledger
    .keys(book)
    .flatMap((symbol, index) => (!symbols || symbols.includes(symbol) ? message(stampOf(house, index), symbol) : []));
}
