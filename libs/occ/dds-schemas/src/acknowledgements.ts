import { z } from 'zod';
import {
  account,
  businessDate,
  clearingGroup,
  count,
  date,
  decimal,
  effect,
  instrument,
  reportId,
  text,
  transactionTime,
  unknown,
} from './parts.js';

// A reject may echo a faulty instruction, so nearly everything here is optional.

const party = {
  account: account.partial({ type: true }).optional(),
  clearingGroup: clearingGroup.optional(),
  customerAccount: z.string().optional(),
  executingBroker: z.string().optional(),
};

const code = z.string().optional();
const CODES = "OCC's codes as sent, under their FIXML names.";
const side = z.enum(['buy', 'sell']);
const fees = z.array(z.object({ amount: decimal('The fee.').optional(), codes: z.object({ Typ: code, Basis: code }) }));

const answer = {
  businessDate,
  reportId: reportId.optional(),
  transactionTime: transactionTime.optional(),
  reason: text("OCC's reason for a reject (`RejTxt`). Where it is absent, `text` may hold it.").optional(),
  text: text("The instruction's own remarks, or OCC's (`Txt`).").optional(),
  instrument: instrument.optional(),
};

export const positionMaintenanceReport = z.object({
  type: z.literal('position-maintenance-report'),
  ...answer,
  requestId: text("The instruction's own id, where it had one.").optional(),
  codes: z.object({ Stat: code, Rslt: code, TxnTyp: code, Actn: code }).describe(CODES),
  ...party,
  quantities: z.array(
    z.object({
      type: text("OCC's code, such as EX or TOT.").optional(),
      long: count('Contracts.').optional(),
      short: count('Contracts.').optional(),
      tradeDate: date('Of a holding.').optional(),
    }),
  ),
  unknown,
});

export const tradeCaptureReport = z.object({
  type: z.literal('trade-capture-report'),
  ...answer,
  referencedReportId: text('The report of the trade that an update names.').optional(),
  tradeId: z.string().optional(),
  codes: z
    .object({
      RptTyp: code,
      MtchStat: code,
      TrdRptStat: code,
      RejRsn: code,
      TransTyp: code,
      TrdTyp: code,
      TrdSubTyp: code,
    })
    .describe(CODES),
  tradeDate: z.iso.date().optional(),
  exchange: text('A MIC.').optional(),
  quantity: count('Contracts.').optional(),
  price: decimal('The trade price.').optional(),
  sides: z.array(
    z.object({
      role: z
        .enum(['executing', 'contra'])
        .describe('Whether the member began the transfer or is its other party.')
        .optional(),
      side: side.optional(),
      effect: effect.optional(),
      ...party,
      giveUpMember: z.string().optional(),
      orderId: z.string().optional(),
      text: z.string().optional(),
      codes: z.object({ AllocInd: code, CustCpcty: code, ORFInd: code }).describe(CODES),
      fees,
    }),
  ),
  unknown,
});

export const allocationReport = z.object({
  type: z.literal('allocation-report'),
  ...answer,
  allocationId: text('The id that a claim or refusal must cite (`ID`).').optional(),
  referencedAllocationId: z.string().optional(),
  referencedReportId: z.string().optional(),
  spreadId: z.string().optional(),
  orderId: z.string().optional(),
  tradeId: z.string().optional(),
  firmTradeId: z.string().optional(),
  codes: z
    .object({
      Stat: code,
      RptTyp: code,
      RejCode: code,
      TransTyp: code,
      Typ: code,
      TrdTyp: code,
      TrdSubTyp: code,
      MLegRptTyp: code,
      AvgPxInd: code,
    })
    .describe(CODES),
  tradeDate: z.iso.date().optional(),
  exchange: text('A MIC.').optional(),
  quantity: count('Contracts in all.').optional(),
  price: decimal('The trade or average price.').optional(),
  residual: decimal('The cash residual of an average price.').optional(),
  originator: z
    .object({ side: side.optional(), effect: effect.optional(), ...party })
    .describe('The firm that gives up.'),
  receivers: z
    .array(
      z.object({
        effect: effect.optional(),
        ...party,
        quantity: count('Contracts.').optional(),
        text: z.string().optional(),
        fees,
      }),
    )
    .describe('The firms given up to; OCC allows one.'),
  unknown,
});
