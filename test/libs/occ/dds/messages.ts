import { readDds } from '#libs/occ/dds';
import { collect, inPieces } from '../../../support/bytes.js';

export const entries = async (xml) => (await collect(readDds(inPieces(xml)))).flat();
export const entry = async (xml) => (await entries(xml))[0];
export const record = async (xml) => (await entry(xml)).record;

const firm = (member, type) =>
  `<Pty ID="OCC" R="21"/><Pty ID="00${member}" R="4"><Sub ID="${type}" Typ="26"/><Sub ID="0${member}" Typ="17"/></Pty>`;
const stock = (more = '') => `<Instrmt Sym="AAPL" ID="037833100" Src="1" Prod="5"${more}/>`;
const HOLDER = `${firm(311, 'C')}<Pty ID="DSK" R="38"/><Pty ID="0722" R="17"/>`;
const PUT = '<Instrmt Sym="XYZ" CFI="OPXXXX" MMY="20270115" StrkPx="030.50"/>';

export const TRADE =
  '<TrdCaptRpt RptID="0071" TrdID="0900" TrdDt="2026-03-02" TxnTm="2026-03-03T15:04:05" BizDt="2026-03-03" TransTyp="0" TrdTyp="0" LastQty="700" LastPx="41.50">' +
  `${stock(' Exch="OOTC"')}<Amt Typ="SETL" Amt="29050.00"/>` +
  `<RptSide Side="F" PosEfct="O" RptID="REF 1">${firm(311, 'F')}<Pty ID="BRK" R="2"/><Pty ID="DSK" R="38"/><Pty ID="C-17" R="24"/></RptSide>` +
  `<RptSide Side="G" PosEfct="O">${firm(722, 'C')}</RptSide></TrdCaptRpt>`;

export const POSITION =
  `<PosRpt RptID="0071" BizDt="2026-03-03" ReqTyp="0" Ccy="USD" SetPx="41" PriSetPx="42">${HOLDER}${stock()}` +
  '<Qty Typ="SOD" Long="700" Short="0"/><Qty Typ="FIN" Long="700" Short="0"/>' +
  '<Amt Typ="SMTM" Amt="29400"/><Amt Typ="IMTM" Amt="-700"/><Amt Typ="FMTM" Amt="28700"/></PosRpt>';

export const ADJUSTMENT =
  `<AdjPosRpt RptID="5" ReqTyp="0" BizDt="2026-03-03" SetSesID="EOD" SetPx="14" PriSetPx="42">${HOLDER}` +
  '<Qty Typ="SOD" Long="0" Short="700"/><Qty Typ="CAA" Long="0" Short="2100"/>' +
  `<Instrmt Status="1" Sym="MSFT" ID="594918104" Src="1"/>${stock(' Status="2" Dated="2020-01-02"')}</AdjPosRpt>`;

export const ELIGIBLE = `<SecDef RptID="6" BizDt="2026-03-03">${stock()}<MktSegGrp MktSegID="COLLATERAL"/></SecDef>`;

export const PRICE = `<MktDataFull RptID="7" BizDt="2026-03-03">${stock(' Desc="A &amp; B"')}<Full Typ="5" Px="40.10" Ccy="USD" Dt="2026-03-02"/></MktDataFull>`;

export const END_OF_DAY =
  '<DDSEODMessage BizDt="2026-03-03" MsgTypeCode="TRADE" SchemaVer="FIX 4.4" TransType="TRADES" TransProductSet="EQU" FinalizationCycle="ENCORE Stock Loan Finalization" NoMessagesSent="12"/>';

export const EXERCISE_REJECT =
  '<PosMntRpt RptID="8" BizDt="2026-03-03" TxnTyp="1" Actn="1" Stat="2" RejTxt="Position too small">' +
  `<Pty ID="311" R="4"><Sub ID="M" Typ="26"/></Pty><Pty ID="DSK" R="38"/>${PUT}<Qty Typ="EX" Long="0000040"/></PosMntRpt>`;

export const ADJUSTMENT_ACCEPTED =
  `<TrdCaptRpt RptID="9" RptTyp="2" MtchStat="0" BizDt="2026-03-03" TrdTyp="3" TrdSubTyp="1" LastQty="40">${PUT}` +
  '<RptSide Side="2" PosEfct="C"><Pty><Sub ID="F" Typ="26"/></Pty></RptSide>' +
  '<RptSide Side="1" PosEfct="O" Txt="Fix"><Pty ID="00311" R="1"><Sub ID="M" Typ="26"/></Pty></RptSide></TrdCaptRpt>';

export const GIVE_UP =
  '<AllocRpt RptID="10" ID="G-55" Stat="3" BizDt="2026-03-03" Qty="40" AvgPx="18.250" Side="1" PosEfct="O">' +
  '<Instrmt Sym="VX" CFI="FXXXXX" MMY="20260318"/><Pty ID="00722" R="1"><Sub ID="C" Typ="26"/></Pty>' +
  '<Alloc><Pty ID="00311" R="18"><Sub ID="F" Typ="26"/></Pty><MiscFees Typ="7" Amt="2.50"/></Alloc></AllocRpt>';

const CALL = '<Instrmt Sym="XYZ" CFI="OCASPS" MMY="20270115" MatDt="2027-01-15" StrkPx="30.50"/>';
const OWNER = '<Pty ID="OCC" R="21"/><Pty ID="311" R="4"><Sub ID="M" Typ="26"/></Pty><Pty ID="DSK" R="38"/>';
const EVENTS = '<Evnt EventTyp="5" Dt="2026-01-05"/><Evnt EventTyp="6" Dt="2027-01-15"/>';

export const OPTION_POSITION =
  `<PosRpt RptID="11" BizDt="2026-03-03" ReqTyp="0">${OWNER}${CALL}` +
  '<Qty Typ="SOD" Long="50" Short="9"/><Qty Typ="FIN" Long="40" Short="7"/>' +
  '<Qty Typ="IAS" Long="5"/><Qty Typ="EX" Long="10"/><Qty Typ="AS" Short="2"/></PosRpt>';

export const PRODUCT =
  '<SecDef RptID="12" BizDt="2026-03-03">' +
  `<Instrmt Sym="XYZ1" CFI="OXASPN" Mult="100.0" StrkMult="1" SettlOnOpenFlag="N">${EVENTS}</Instrmt>` +
  '<Undly Sym="XYZ" Qty="150"/><Undly Sym="USD" CashAmt="12.50"/></SecDef>';

export const SERIES_LIST =
  `<SecList RptID="13" BizDt="2026-03-03"><SecL>${CALL.replace('/>', `>${EVENTS}</Instrmt>`)}</SecL>` +
  '<SecL><Instrmt Sym="VX" CFI="FFICSX" MMY="20260318" MatDt="2026-03-18"/></SecL></SecList>';

export const ASSIGNMENT = `<AsgnRpt RptID="14" BizDt="2026-03-03" UndSetPx="31.20" AsgnMeth="R">${OWNER}${CALL}<Qty Typ="AS" Short="2"/></AsgnRpt>`;

export const EVERY_TYPE = [
  TRADE,
  POSITION,
  ADJUSTMENT,
  ELIGIBLE,
  PRICE,
  END_OF_DAY,
  EXERCISE_REJECT,
  ADJUSTMENT_ACCEPTED,
  GIVE_UP,
  OPTION_POSITION,
  PRODUCT,
  SERIES_LIST,
  ASSIGNMENT,
];
