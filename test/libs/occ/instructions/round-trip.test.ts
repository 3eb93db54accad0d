import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkInstruction, INSTRUCTION_TYPES, writeBatch, writeMessage } from '#libs/occ/instructions';
import {
  anyInstruction,
  anyInstructionOf,
  BUSINESS_DATE,
  canonical,
  readAll,
  sample,
} from '../../../support/instructions.js';

describe.each(INSTRUCTION_TYPES)('any valid %s', (type) => {
  it('comes back from FIXML as it went, but for its reference', () =>
    fc.assert(
      fc.asyncProperty(anyInstructionOf(type), async (given) => {
        const sent = { ...given, reference: undefined };
        const { verdicts, fileFindings } = await readAll(writeBatch([given]));
        expect(fileFindings).toEqual([]);
        expect(JSON.stringify(verdicts.map(({ instruction }) => instruction))).toBe(JSON.stringify([sent]));
      }),
      { numRuns: 60 },
    ));

  it('is unchanged by a second check', () =>
    fc.assert(
      fc.property(anyInstructionOf(type), (instruction) => {
        expect(JSON.stringify(checkInstruction(instruction).instruction)).toBe(JSON.stringify(instruction));
      }),
    ));

  it('never sends its reference', () => {
    expect(writeMessage(canonical(sample(type, { reference: 'private' })))).not.toContain('private');
  });
});

it('writes each message on its own line, or the whole batch on one', () =>
  fc.assert(
    fc.property(fc.array(anyInstruction({ businessDate: BUSINESS_DATE }), { minLength: 1 }), (instructions) => {
      const lines = writeBatch(instructions).trimEnd().split('\n');
      expect(lines).toHaveLength(instructions.length + 4);
      expect(writeBatch(instructions, { singleLine: true })).toBe(`${lines.join('')}\n`);
    }),
    { numRuns: 20 },
  ));

const OPTION = '<Instrmt Sym="XYZ" CFI="OCXXXX" MMY="20310117" StrkPx="42.5"/>';
const FUTURE = '<Instrmt Sym="VX" CFI="FXXXXX" MMY="20310319"/>';
const party = (id, role, type) => `<Pty ID="${id}" R="${role}"><Sub ID="${type}" Typ="26"/></Pty>`;
const DAY = `BizDt="${BUSINESS_DATE}"`;

// Spelled out from the guide's layouts, since a round trip cannot notice a code that is wrong both ways.
it.each([
  [
    sample('spread', { action: 'withdraw', remarks: null }),
    `<PosMntReq TxnTyp="4" ${DAY} Actn="3">${party('00417', 4, 'C')}${OPTION}<Qty Typ="IAS" Long="40"/></PosMntReq>`,
  ],
  [
    sample('exercise'),
    `<PosMntReq TxnTyp="1" Actn="1" ${DAY}>${party('00417', 4, 'M')}<Pty ID="DSK7" R="38"/>${OPTION}<Qty Typ="EX" Long="25"/></PosMntReq>`,
  ],
  [
    sample('do-not-exercise'),
    `<PosMntReq TxnTyp="2" Actn="1" ${DAY}>${party('00417', 4, 'C')}<Instrmt Sym="XYZ" CFI="OPXXXX" MMY="20310117" StrkPx="40"/><Qty Typ="TOT" Long="12"/></PosMntReq>`,
  ],
  [
    sample('expiring-exercise'),
    `<PosMntReq TxnTyp="1" Actn="1" ${DAY} Txt="ALL">${party('00417', 4, 'F')}${OPTION}<Qty Typ="TOT"/></PosMntReq>`,
  ],
  [
    sample('gross-position-adjustment', { longQuantity: null, shortQuantity: 6 }),
    `<PosMntReq TxnTyp="3" Actn="1" ${DAY}>${party('00417', 4, 'C')}${FUTURE}<Qty Typ="PA" Short="6"/></PosMntReq>`,
  ],
  [
    sample('position-change', { action: 'cancel' }),
    `<PosMntReq TxnTyp="4" ${DAY} Actn="3">${party('00417', 4, 'C')}${FUTURE}<Qty Typ="TQ" Long="310"/></PosMntReq>`,
  ],
  [
    sample('account-transfer', { tradeType: 'block', instrument: sample('allocation').instrument, remarks: 'R&D' }),
    `<TrdCaptRpt TrdSubTyp="2" ${DAY} TrdTyp="1" TrdDt="2025-11-14" LastQty="150" LastPx="0">${FUTURE}` +
      `<RptSide Side="2" PosEfct="C" Txt="R&amp;D">${party('00417', 1, 'C')}</RptSide>` +
      `<RptSide Side="1" PosEfct="O">${party('00862', 18, 'C')}</RptSide></TrdCaptRpt>`,
  ],
  [
    sample('cmta-transfer', { optionsRegulatoryFee: false }),
    `<TrdCaptRpt TrdSubTyp="0" ${DAY} TrdTyp="3" TrdDt="2025-11-14" LastQty="60" LastPx="3.15">${OPTION.replace('/>', ' Exch="XCBO"/>')}` +
      `<RptSide Side="2" PosEfct="C" ORFInd="N">${party('00417', 1, 'C')}<Pty ID="7QX20418" R="24"/></RptSide>` +
      `<RptSide Side="1" PosEfct="O">${party('00862', 18, 'C')}<MiscFees Amt="0.35" Basis="1" Typ="3"/><MiscFees Amt="4.2" Typ="7"/></RptSide></TrdCaptRpt>`,
  ],
  [
    sample('position-adjustment', { tradeType: 'efp', instrument: sample('allocation').instrument, remarks: null }),
    `<TrdCaptRpt TrdSubTyp="1" ${DAY} TrdTyp="2" TrdDt="2025-11-14" LastQty="10">${FUTURE}` +
      `<RptSide Side="2" PosEfct="C">${party('00417', 1, 'F')}</RptSide>` +
      '<RptSide Side="1" PosEfct="O"><Pty><Sub ID="C" Typ="26"/></Pty></RptSide></TrdCaptRpt>',
  ],
  [
    sample('trade-update', { giveUpMember: '862', markForAllocation: true }),
    `<TrdCaptRpt TransTyp="2" RptTyp="0" ${DAY} RptRefID="731904552" TrdDt="2026-12-21" LastQty="15" LastPx="19.85">${FUTURE}` +
      `<RptSide Side="1" PosEfct="O" ClOrdID="ORD-88213" AllocInd="3" CustCpcty="4">${party('00417', 1, 'C')}` +
      '<Pty ID="00862" R="14"/><Pty ID="7QX20418" R="24"/></RptSide></TrdCaptRpt>',
  ],
  [
    sample('allocation', {
      averagePriced: true,
      spreadLeg: true,
      spreadId: 'S9',
      sleds: true,
      executingBroker: 'B7',
      residual: 2,
      fee: 3,
    }),
    `<AllocInstrctn TransTyp="0" Typ="2" ${DAY} ID="GU-000731" TrdTyp="0" TrdDt="2025-11-14" Qty="35" AvgPx="19.9" AvgPxInd="1" Side="1" PosEfct="O" MLegRptTyp="2" ID2="S9" TrdSubTyp="7">` +
      `<OrdAlloc ClOrdID="ORD-88240"/><AllExc TrdID="K7T20B4Q1"/>${FUTURE}${party('00417', 1, 'C')}<Pty ID="B7" R="2"/><Amt Amt="2" Typ="CRES"/>` +
      `<Alloc>${party('00862', 18, 'C')}<Pty ID="HF2291" R="24"/><MiscFees Amt="3" Typ="7"/></Alloc></AllocInstrctn>`,
  ],
  [
    sample('allocation-response', { decision: 'reject' }),
    `<AllocRptAck TransTyp="0" ${DAY} RptID="CL-000204" ID="90417736" RptTyp="10" Qty="20">` +
      `<AllocAck AllocPosEfct="O">${party('00417', 18, 'C')}<Pty ID="Q2041" R="24"/></AllocAck></AllocRptAck>`,
  ],
  [
    sample('holding', { instrument: sample('allocation').instrument }),
    `<PosMntReq TxnTyp="8" Actn="1" ${DAY} ReqID="LH-000058">${party('00417', 4, 'C')}${FUTURE}<Qty Typ="TQ" Long="75" QtyDt="2025-11-14"/></PosMntReq>`,
  ],
])("writes $type in OCC's layout", (instruction, message) => {
  expect(writeMessage(canonical(instruction))).toBe(message);
});
