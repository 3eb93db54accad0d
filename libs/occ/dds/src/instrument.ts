import type { Block } from './block.js';
import type { DdsInstrument } from './records.js';
import { date, decimal, id, type Kind } from './values.js';

const KINDS = [
  ['OC', 'call'],
  ['OP', 'put'],
  ['F', 'future'],
] as const;

export const instrumentKind: Kind<DdsInstrument['kind']> = {
  expected: 'the CFI of an option or future',
  read: (cfi) => KINDS.find(([start]) => cfi.startsWith(start))?.[1],
};

/** A whole option or future, as a position, an assignment or a list of series must name it. */
export function readSeries(instrument: Block): DdsInstrument {
  const kind = instrument.required('CFI', instrumentKind);
  return {
    symbol: instrument.required('Sym', id),
    kind,
    contractDate: instrument.required('MMY', date),
    strike: kind === 'future' ? undefined : instrument.required('StrkPx', decimal),
  };
}
