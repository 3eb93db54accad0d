import { isCusip } from '#libs/base/cusip';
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
