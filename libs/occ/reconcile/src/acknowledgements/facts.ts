// What an answer can echo of an instruction, under names that both share.
import { hash } from 'node:crypto';
import { type Account, type Instruction, type Instrument, TYPE_DESCRIPTORS } from '#libs/occ/instructions';

/** OCC cuts remarks off after this many characters. */
const REMARKS_KEPT = 25;

export type Facts = Partial<Record<string, string | number | boolean>>;

interface Holder {
  member: string;
  type?: string;
  subAccount?: string;
}

/** 64 bits, so that the index on it stays small. */
const key = (...parts: unknown[]): string =>
  hash('sha256', JSON.stringify(parts), 'buffer').readBigInt64BE().toString();

const position = (account?: Holder, instrument?: Instrument) => [
  ...[account?.member, account?.type, account?.subAccount],
  ...[instrument?.symbol, instrument?.kind, instrument?.contractDate, instrument?.strike],
];

/** Another firm may answer on a later day, so only what OCC alone decides has the business date in its key. */
export const KEYS = {
  request: (date: string, account?: Holder, instrument?: Instrument, quantity?: number | 'all') =>
    key('request', date, position(account, instrument), quantity),
  requestId: (date: string, id: string) => key('request id', date, id),
  trade: (date: string, reportId?: string) => key('trade', date, reportId),
  transfer: (account?: Holder, instrument?: Instrument, quantity?: number) =>
    key('transfer', position(account, instrument), quantity),
  allocation: (account?: Holder, instrument?: Instrument, quantity?: number) =>
    key('allocation', position(account, instrument), quantity),
  allocationId: (id: string) => key('allocation id', id),
};

/** An answer has one key. An instruction has a second if its answer may or may not carry an id, or `ALL`. */
export function matchKeys(instruction: Instruction): [first: string, second?: string] {
  const { businessDate: date, account } = instruction;
  switch (instruction.type) {
    case 'allocation-response':
      return [KEYS.allocationId(instruction.allocationId)];
    case 'allocation':
      return [
        KEYS.allocationId(instruction.allocationId),
        KEYS.allocation(account, instruction.instrument, instruction.quantity),
      ];
    case 'trade-update':
      return [KEYS.trade(date, instruction.tradeReportId)];
    case 'account-transfer':
    case 'cmta-transfer':
    case 'position-adjustment':
      return [KEYS.transfer(account, instruction.instrument, instruction.quantity)];
    case 'gross-position-adjustment':
      return [
        KEYS.request(date, account, instruction.instrument, instruction.longQuantity ?? instruction.shortQuantity),
      ];
    default: {
      const { instrument, quantity } = instruction;
      const first = KEYS.request(date, account, instrument, quantity);
      if ('all' in instruction && instruction.all) return [first, KEYS.request(date, account, instrument, 'all')];
      const requestId = instruction.type === 'holding' && instruction.requestId;
      return requestId ? [first, KEYS.requestId(date, requestId)] : [first];
    }
  }
}

export const accountFact = (account?: Omit<Holder, 'member'>) =>
  account?.type && `${account.type} ${account.subAccount ?? ''}`;

export const instrumentFact = (instrument?: Instrument) => instrument && position(undefined, instrument).join(' ');

export const remarksFact = (text?: string) => text?.slice(0, REMARKS_KEPT).trim();

type Loose = Partial<Record<'remarks' | 'action' | 'tradeType', string>> & {
  instrument?: Instrument;
  account: Account;
  contraAccount?: Partial<Holder>;
};

/** An instruction's plain fields stand under their own names, and its codes under FIXML's. */
export function factsOf(instruction: Instruction): Facts {
  const { account, contraAccount, instrument, remarks, action, tradeType, ...plain }: Loose = instruction;
  const { fixed, fields } = TYPE_DESCRIPTORS[instruction.type];
  const codeOf = (path: string, word?: string) => {
    const field = word && fields.find((each) => each.path === path);
    return field && field.kind === 'choice' ? field.codes[word] : undefined;
  };
  return {
    ...plain,
    member: account.member,
    account: accountFact(account),
    customerAccount: account.customerAccount,
    contraMember: contraAccount && (contraAccount.member ?? account.member),
    contraAccount: accountFact(contraAccount),
    instrument: instrumentFact(instrument),
    remarks: remarksFact(remarks),
    isShort: 'shortQuantity' in instruction,
    TxnTyp: fixed['@TxnTyp'],
    QtyTyp: fixed['Qty/@Typ'],
    TrdSubTyp: fixed['@TrdSubTyp'],
    Actn: fixed['@Actn'] ?? codeOf('action', action),
    TrdTyp: codeOf('tradeType', tradeType),
  };
}
