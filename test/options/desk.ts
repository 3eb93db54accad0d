// An expiry desk on a started service. Series are written `XYZ call 50`, and expire today.
import { ACCEPTED, answer, office, REJECTED } from '../answers/office.js';
import { TODAY } from '../support/service.js';

export const account = { member: '00123', type: 'C' };
export const EXPIRY = `/v1/expiries/${TODAY}`;

export function series(name, contractDate = TODAY) {
  const [symbol, kind, strike] = name.split(' ');
  return { symbol, kind, contractDate, strike };
}

export const nameOf = ({ instrument: { symbol, kind, strike } }) => `${symbol} ${kind} ${strike}`;

export const on = (type, name, changes = {}) => ({ type, account, instrument: series(name), ...changes });

/** `held` maps a series to its long contracts, or to the row's columns. */
export const positionRows = (held) =>
  Object.entries(held).map(([name, row]) => ({
    account,
    instrument: series(name),
    ...(typeof row === 'number' ? { long: row } : (row as object)),
  }));

const parties = `<Pty ID="OCC" R="21"/><Pty ID="${account.member}" R="4"><Sub ID="C" Typ="26"/></Pty>`;

function instrumentBlock(name, contractDate) {
  const { symbol, kind, strike } = series(name);
  return `<Instrmt Sym="${symbol}" CFI="O${kind === 'call' ? 'C' : 'P'}ASPS" MMY="${contractDate.replaceAll('-', '')}" StrkPx="${strike}"/>`;
}

export const occPosition = (name, quantities, date = TODAY, contractDate = TODAY) =>
  `<PosRpt BizDt="${date}" ReqTyp="0">${parties}${instrumentBlock(name, contractDate)}${quantities}</PosRpt>`;

export const occAssignment = (name, contracts) =>
  `<AsgnRpt RptID="${name}" BizDt="${TODAY}">${parties}${instrumentBlock(name, TODAY)}<Qty Typ="AS" Short="${contracts}"/></AsgnRpt>`;

export const occClose = (symbol, close, date = TODAY) =>
  `<MktDataFull RptID="${symbol}${date}" BizDt="${date}"><Instrmt Sym="${symbol}" ID="037833100" Src="1"/><Full Typ="5" Px="${close}" Ccy="USD" Dt="${date}"/></MktDataFull>`;

export const occProduct = (root, code, deliverable = '', message = 'SecDef') =>
  `<${message} RptID="${root}${message}" BizDt="${TODAY}"><Instrmt Sym="${root}" CFI="${code}" Mult="100"/>${deliverable}</${message}>`;

export async function desk(settings = {}) {
  const api = await office(settings);
  const must = ({ status, body }) => {
    if (status >= 300) throw new Error(`${status}: ${JSON.stringify(body)}`);
    return body;
  };
  const lines = async (query = '') =>
    Object.fromEntries((await api.all(`${EXPIRY}/positions${query}`)).map((line) => [nameOf(line), line]));
  return {
    ...api,
    lines,
    hold: async (held, date = TODAY) =>
      must(await api.post(`/v1/positions/files?businessDate=${date}`, positionRows(held))),
    price: async (closes, date = TODAY) =>
      must(
        await api.post(
          `/v1/prices/files?businessDate=${date}`,
          Object.entries(closes).map(([symbol, close]) => ({ symbol, close })),
        ),
      ),
    heading: async () => must(await api.get(EXPIRY)),
    async decide(wishes) {
      const known = await lines();
      const decisions = Object.entries(wishes).map(([name, wanted]) => ({ id: known[name].id, wanted }));
      return must(await api.post(`${EXPIRY}/decisions`, { decisions }));
    },
    declare: async (body = {}) => must(await api.post(`${EXPIRY}/declarations`, body)),
    /** Sends what is queued, and has OCC accept all but those on the series named. */
    async answerAll(...rejected) {
      await api.deliver();
      const sent = await Promise.all((await api.all('/v1/instructions?status=sent')).map(api.instruction));
      await api.hear(
        ...sent.map((each) => answer(each, rejected.includes(nameOf(each.instruction)) ? REJECTED : ACCEPTED)),
      );
    },
    async expiryExceptions() {
      await api.sweep('worksheets');
      return (await api.exceptions()).filter((kind) => kind.startsWith('expiry')).sort();
    },
  };
}
