import type { InstructionType } from '#libs/occ/instructions';

type Names = Partial<Record<string, string[]>>;

/**
 * Headings beyond a field's path and label. A word that desks use for two things is left out, so that it gets a
 * finding: Account, Date, Long, and Underlying, whose symbol is not an adjusted option's.
 */
export const EVERYDAY_HEADINGS: Names = {
  type: ['Instruction', 'Instruction type', 'Message type'],
  businessDate: ['Bus date', 'Biz date'],
  reference: ['Ref', 'Our ref', 'Our reference'],
  'account.member': ['Member number', 'Member no', 'Member id', 'Clearing member', 'Clearing member number', 'CM'],
  'account.type': ['Acct type', 'C/F/M'],
  'account.subAccount': ['Sub acct', 'Sub-account id'],
  'account.customerAccount': ['Customer acct'],
  'contraAccount.member': ['Contra', 'Contra member number', 'Contra clearing member', 'Contra CM'],
  instrument: ['OSI', 'OSI symbol', 'OCC symbol'],
  'instrument.symbol': ['Sym', 'Ticker', 'Root', 'Option symbol', 'Option root'],
  'instrument.kind': ['Call/Put', 'Put/Call', 'Call or put', 'Put or call', 'C/P', 'P/C', 'Option type'],
  'instrument.contractDate': ['Expiry', 'Expiry date', 'Expiration', 'Expiration date', 'Exp date', 'Series date'],
  'instrument.strike': ['Strike price', 'Exercise price'],
  quantity: ['Qty', 'Contracts'],
  longQuantity: ['Long qty'],
  shortQuantity: ['Short qty'],
  price: ['Trade price'],
  side: ['Buy/Sell', 'B/S'],
  positionEffect: ['Open/Close', 'O/C'],
  contraPositionEffect: ['Contra open/close', 'Contra O/C'],
  exchange: ['Exch', 'MIC'],
  optionsRegulatoryFee: ['ORF'],
  ctiCode: ['CTI'],
  remarks: ['Remark'],
};

/** Other spellings of a choice, in whichever column takes it. */
export const EVERYDAY_CHOICES: Names = {
  call: ['C', 'Calls'],
  put: ['P', 'Puts'],
  future: ['F', 'Fut', 'Futures'],
  C: ['Customer', 'Cust'],
  F: ['Firm'],
  M: ['Market maker', 'MM'],
  buy: ['B'],
  sell: ['S'],
  open: ['O', 'Opening'],
  close: ['C', 'Closing'],
};

export const YES_OR_NO = { true: ['Yes', 'Y', '1'], false: ['No', 'N', '0'] };

export const EVERYDAY_TYPES: Partial<Record<InstructionType, string[]>> = {
  'do-not-exercise': ['DNED', 'DNE'],
  'expiring-exercise': ['EED'],
  'gross-position-adjustment': ['GPA'],
  'position-change': ['PCS'],
  'cmta-transfer': ['CMTA'],
};
