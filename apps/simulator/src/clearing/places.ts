// A position's account and instrument: as a person gives them, as the ledger keys them, and in FIXML.
import { z } from 'zod';
import { isIsoDate } from '#libs/base/calendar';
import { canonicalDecimal } from '#libs/base/decimal';
import type { XmlElement } from '#libs/files/fixml';
import { accountKey, element, instrumentKey, ROLE } from './fields.js';

const CFI = { call: 'OCXXXX', put: 'OPXXXX', future: 'FXXXXX' };

export const date = z.string().refine(isIsoDate, 'Write a date as YYYY-MM-DD');
export const memberNumber = z
  .string()
  .regex(/^\d{1,5}$/, 'A member number has up to five digits')
  .transform((digits) => digits.padStart(5, '0'));
export const decimal = z
  .union([z.string(), z.number()])
  .transform(String)
  .refine((text) => canonicalDecimal(text) !== undefined, 'Write a plain decimal');
export const contracts = z.int().min(0);
export const account = z.object({
  member: memberNumber,
  type: z.enum(['C', 'F', 'M']),
  subAccount: z.string().optional(),
});
export const instrument = z
  .object({
    symbol: z.string().min(1),
    kind: z.enum(['call', 'put', 'future']),
    contractDate: date,
    strike: decimal.optional(),
  })
  .refine(
    ({ kind, strike }) => (kind === 'future') === (strike === undefined),
    'An option has a strike, a future none',
  );

export const holdingPlace = z.object({ account, instrument });
export type Place = z.output<typeof holdingPlace>;

export function positionKeyOf({ account, instrument }: Place): string {
  const holder = element('', {}, ...parties(account, ROLE.clearing), instrumentElement(instrument));
  return `${accountKey(holder, account.member)} ${instrumentKey(holder)}`;
}

const POSITION_KEY = /^(\S+) (\S+) (.+) (\S+) (\d{4})(\d\d)(\d\d) (?:F|O([CP]) (\S+))$/;

export function placeOf(key: string): Place {
  const [, member = '', type, sub, symbol = '', year, month, day, right, strike] = POSITION_KEY.exec(key) ?? [];
  const kind = right ? (right === 'C' ? 'call' : 'put') : 'future';
  return {
    account: { member, type: type as Place['account']['type'], ...(sub !== '-' && { subAccount: sub }) },
    instrument: { symbol, kind, contractDate: `${year}-${month}-${day}`, ...(strike && { strike }) },
  };
}

export function parties({ member, type, subAccount }: z.output<typeof account>, role: string): XmlElement[] {
  const owner = element('Pty', { ID: member, R: role }, element('Sub', { ID: type, Typ: '26' }));
  return subAccount ? [owner, element('Pty', { ID: subAccount, R: ROLE.subAccount })] : [owner];
}

export function instrumentElement({ symbol, kind, contractDate, strike }: z.output<typeof instrument>): XmlElement {
  return element('Instrmt', { Sym: symbol, CFI: CFI[kind], MMY: contractDate.replaceAll('-', ''), StrkPx: strike });
}
