// What the three acknowledgements share. They echo the layouts of the instructions that they answer.
import type { Block } from './block.js';
import { instrumentKind } from './instrument.js';
import { partyId, ROLE, SUB_TYPE } from './parties.js';
import type { Acknowledgement } from './records.js';
import { date, decimal, id, memberNumber, oneOf, text, timestamp } from './values.js';

export const buyOrSell = oneOf({ 1: 'buy', 2: 'sell' });

export const readAnswer = (report: Block) => ({
  businessDate: report.businessDate(),
  reportId: report.optional('RptID', id),
  transactionTime: report.optional('TxnTm', timestamp),
  reason: report.optional('RejTxt', text),
  text: report.optional('Txt', text),
  instrument: readInstrument(report.first('Instrmt')),
});

export function readCodes<const Name extends string>(block: Block, ...names: Name[]): { [_ in Name]?: string } {
  const codes: { [_ in Name]?: string } = {};
  for (const name of names) {
    const code = block.optional(name, id);
    if (code) codes[name] = code;
  }
  return codes;
}

/** All of it or none: part of an instrument would match the wrong instruction. What is left out stays unknown. */
function readInstrument(block: Block | undefined): Acknowledgement['instrument'] {
  if (!block) return undefined;
  const { Sym = '', CFI = '', MMY = '' } = block.element.attributes;
  if (!id.read(Sym.trim()) || !instrumentKind.read(CFI.trim()) || !date.read(MMY.trim())) return undefined;
  const kind = block.required('CFI', instrumentKind);
  return {
    symbol: block.required('Sym', id),
    kind,
    contractDate: block.required('MMY', date),
    strike: kind === 'future' ? undefined : block.optional('StrkPx', decimal),
  };
}

/** The block's party of the first of these roles that it has. */
export function firmOf(block: Block, ...roles: string[]): Block | undefined {
  for (const role of roles) {
    const firm = block.first('Pty', 'R', role);
    if (firm) return firm;
  }
  return undefined;
}

export function readParty(block: Block, firm: Block | undefined, impliedMember?: string) {
  const member = firm?.has('ID') ? firm.optional('ID', memberNumber) : impliedMember;
  const account = (known: string) => ({
    member: known,
    type: firm?.first('Sub', 'Typ', SUB_TYPE.accountType)?.optional('ID', id),
    subAccount: partyId(block, ROLE.subAccount),
  });
  return {
    account: member === undefined ? undefined : account(member),
    clearingGroup: partyId(block, ROLE.clearingOrganization),
    customerAccount: partyId(block, ROLE.customerAccount),
    executingBroker: partyId(block, ROLE.executingBroker),
  };
}

export const readFees = (block: Block) =>
  block.all('MiscFees').map((fee) => ({ amount: fee.optional('Amt', decimal), codes: readCodes(fee, 'Typ', 'Basis') }));
