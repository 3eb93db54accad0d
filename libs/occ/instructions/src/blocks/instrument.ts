import { quoted } from '#libs/base/findings';
import type { Checking, Draft, Group, Rule, Values } from '../declare/declaration.js';
import { choice, date, decimal, optional, text } from '../declare/field.js';
import { checkContractDate } from './plausible-dates.js';

const CFI = { call: 'OCXXXX', put: 'OPXXXX', future: 'FXXXXX' };

const kindOf = (codes: Partial<typeof CFI>) =>
  choice(codes, { fixml: 'Instrmt/@CFI', label: 'Kind', help: 'What kind of contract it is.' });

const strike = decimal(5, 9, { fixml: 'Instrmt/@StrkPx', label: 'Strike', help: 'The strike price of an option.' });

const contract = {
  symbol: text(6, { fixml: 'Instrmt/@Sym', label: 'Symbol', help: "OCC's symbol for the product." }),
  kind: kindOf(CFI),
  contractDate: date(
    {
      fixml: 'Instrmt/@MMY',
      label: 'Contract date',
      help: "The series or contract date. For an option on a future it is not the option's expiration date.",
    },
    { compactInFixml: true },
  ),
};

const fields = { ...contract, strike: optional(strike) };

export type Instrument = Values<typeof fields>;

/** All three hold an `Instrument`, so that code can treat every instruction's alike. */
const instrument = (own: typeof contract): Group<typeof fields> => ({
  label: 'Instrument',
  fields: own as typeof fields,
});

const optionFields = { ...contract, kind: kindOf({ call: CFI.call, put: CFI.put }), strike };

export const optionOrFuture = instrument(fields);
export const option = instrument(optionFields);
export const future = instrument({ ...contract, kind: kindOf({ future: CFI.future }) });

type WithInstrument = Draft<{ businessDate: string; instrument: Instrument }>;

export const isOption = ({ kind }: Partial<Instrument>): boolean => kind === 'call' || kind === 'put';

export const strikeOnOptionsOnly: Rule<WithInstrument> = {
  says: 'An option needs a strike, and a future must have none.',
  check({ instrument }, checking) {
    const path = 'instrument.strike';
    if (isOption(instrument) && !checking.given(path))
      checking.error('missing-field', path, `The strike is missing. A ${instrument.kind} needs one.`);
    if (instrument.kind === 'future' && instrument.strike !== undefined)
      checking.error('conflicting-fields', path, `A future has no strike. Remove ${quoted(instrument.strike)}.`);
  },
};

/** OCC writes the class of a share with no mark before it: BRK.B is BRKB. */
export const withoutPunctuation = (root: string): string => root.replace(/[^A-Z0-9]/g, '');

/** The indexes that stand in the tens of thousands, or near them, with their weekly and FLEX roots. */
const HIGH_INDEXES = /^\d?(NDX|SPX)/;

const looksLikeThousandths = (strike: string, symbol: string) =>
  /^\d{5}$/.test(strike) && Number(strike) % 250 === 0 && !HIGH_INDEXES.test(symbol);

export const plausibleContract: Rule<WithInstrument> = {
  says: "A contract date that is past, over 15 years ahead or on a closed day, a symbol that is not all capitals and digits, or a strike that is zero or looks like OSI's thousandths is a warning.",
  check({ businessDate, instrument: { symbol, contractDate, strike } }, checking) {
    if (contractDate) checkContractDate(contractDate, businessDate, checking);
    if (symbol && /[^A-Z0-9]/.test(symbol)) {
      const meant = withoutPunctuation(symbol.toUpperCase());
      const message = `Symbol ${quoted(symbol)} is sent as given, but OCC's symbols have only capitals and digits. Check it${meant && `: ${meant} may be meant`}.`;
      checking.warning('unusual-symbol', 'instrument.symbol', message);
    }
    if (strike === '0') checking.warning('zero-strike', 'instrument.strike', 'The strike is 0. Check it.');
    if (strike && symbol && looksLikeThousandths(strike, symbol)) {
      const message = `A strike of ${strike} is rare. If it is in thousandths, as in an OSI symbol, give ${Number(strike) / 1000}.`;
      checking.warning('doubtful-strike', 'instrument.strike', message);
    }
  },
};

/** OCC allows some values only on CFTC products, and nothing in a message tells an option on a future from another. */
export function warnUnlessOnFuture(checking: Checking, path: string, what: string): void {
  const message = `${what} is for futures products, and this is an option. Check that it is an option on a future.`;
  checking.warning('futures-only', path, message);
}

/** `AVP 2027-01-15 30 put` */
export const instrumentInWords = ({ symbol, contractDate, strike, kind }: Instrument): string =>
  [symbol, contractDate, strike, kind].filter(Boolean).join(' ');

/** `1,500 AVP 2027-01-15 30 puts` */
export const contractsInWords = (quantity: number, instrument: Instrument): string =>
  `${quantity.toLocaleString('en-US')} ${instrumentInWords(instrument)}${quantity === 1 ? '' : 's'}`;
