import { quoted } from '#libs/base/findings';
import type { Block } from './block.js';
import type { Security } from './records.js';
import { date, id, oneOf, text } from './values.js';

const idSource = oneOf({ 1: 'cusip' });
const product = oneOf({ 5: 'equity' });

export function readSecurity(instrument: Block): Security {
  instrument.optional('Src', idSource, 'error');
  const cusip = instrument.required('ID', id);
  if (cusip && !isCusip(cusip)) {
    const fault = `The CUSIP ${quoted(cusip)} has the wrong length or check digit. It is used as sent.`;
    instrument.report('warning', 'dds-invalid-cusip', fault, 'ID');
  }
  return {
    symbol: instrument.optional('Sym', id),
    cusip,
    product: instrument.optional('Prod', product),
    description: instrument.optional('Desc', text),
    activationDate: instrument.optional('Dated', date),
  };
}

const CUSIP_CHARACTERS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ*@#';

function isCusip(cusip: string): boolean {
  if (!/^[0-9A-Z*@#]{8}\d$/.test(cusip)) return false;
  let sum = 0;
  for (let at = 0; at < 9; at++) {
    const value = CUSIP_CHARACTERS.indexOf(cusip.charAt(at)) * (at % 2 ? 2 : 1);
    sum += Math.floor(value / 10) + (value % 10);
  }
  return sum % 10 === 0;
}
