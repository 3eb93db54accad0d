import { stockLoanDays } from '#simulator/stock-loan/index';

export const DAY = '2026-12-18';

export const fixml = (...messages) => `<FIXML>\n<Batch>\n${messages.join('\n')}\n</Batch>\n</FIXML>\n`;

const side = (code, member) =>
  `<RptSide Side="${code}" PosEfct="O"><Pty ID="${member}" R="4"><Sub ID="C" Typ="26"/><Sub ID="0${member.slice(2)}" Typ="17"/></Pty></RptSide>`;

export const trade = (id, { quantity = '100', date = DAY, lender = '00311', borrower = '00722' } = {}) =>
  `<TrdCaptRpt RptID="${id}" TrdID="T${id}" BizDt="${date}" TransTyp="0" LastQty="${quantity}" LastPx="40">` +
  `<Instrmt Sym="AAPL" ID="037833100" Src="1"/><Amt Typ="SETL" Amt="4000"/>${side('F', lender)}${side('G', borrower)}</TrdCaptRpt>`;

export const position = (id, { date = DAY, member = '00311' } = {}) =>
  `<PosRpt RptID="${id}" BizDt="${date}" SetPx="40"><Pty ID="${member}" R="4"><Sub ID="C" Typ="26"/></Pty><Pty ID="0722" R="17"/>` +
  '<Instrmt Sym="AAPL" ID="037833100" Src="1"/><Qty Typ="SOD" Long="1"/><Qty Typ="FIN" Long="1"/>' +
  '<Amt Typ="SMTM" Amt="40"/><Amt Typ="FMTM" Amt="40"/><Amt Typ="IMTM" Amt="0"/></PosRpt>';

export const price = (id, close = '40') =>
  `<MktDataFull RptID="${id}" BizDt="${DAY}"><Instrmt Sym="AAPL" ID="037833100" Src="1"/><Full Typ="5" Px="${close}"/></MktDataFull>`;

export const acknowledgement = (id) =>
  `<PosMntRpt RptID="${id}" BizDt="${DAY}" Stat="0"><Pty ID="00311" R="4"><Sub ID="C" Typ="26"/></Pty></PosMntRpt>`;

export const trades = (count, first = 1) => Array.from({ length: count }, (_, index) => trade(first + index));

/** Every report of a simulated day. */
export function simulatedFiles() {
  const [day] = stockLoanDays({ member: '00311', firstDay: DAY, days: 1, seed: 7, actions: 8 });
  return day.files.map(({ name, kind, messages, chunks }) => ({ name, kind, messages, text: [...chunks()].join('') }));
}
