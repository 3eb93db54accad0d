import { suggest } from '#libs/base/findings';
import type { FixmlMessage, XmlElement } from '#libs/files/fixml';
import { ROLE } from './parties.js';
import type { DdsType } from './records.js';
import { LOAN_SIDE } from './stock-loan-trade.js';

const INSTRUCTIONS = ['PosMntReq', 'AllocInstrctn', 'AllocRptAck'];

/** Whether the message is one that a member sends to OCC, rather than one from OCC or someone else's. */
export function isInstruction(message: FixmlMessage): boolean {
  const { element } = message;
  const isInbound =
    element.name === 'TrdCaptRpt' ? typeByContent(element) === 'other' : INSTRUCTIONS.includes(element.name);
  return isInbound && !isForeign(message);
}

export function classify(message: FixmlMessage): DdsType {
  return isForeign(message) && !isSurelyStockLoan(message.element) ? 'other' : typeByContent(message.element);
}

/** Release 0.1.0 read no report of options, and took stock loan with a series' tags or a foreign party for `other`. */
export function mayHaveBeenOther(message: FixmlMessage, type: DdsType): boolean {
  if (ANSWERS.includes(type)) return false;
  if (UNCONFIRMED.includes(type) || isForeign(message)) return true;
  return instrumentsOf(message.element).some(({ attributes: { CFI, MMY, StrkPx } }) => CFI || MMY || StrkPx);
}

const ANSWERS: DdsType[] = ['position-maintenance-report', 'trade-capture-report', 'allocation-report'];

/** These layouts have been held against no real file, so a message that does not fit one is not thereby damaged. */
export const UNCONFIRMED: DdsType[] = ['position', 'product', 'series-list', 'assignment'];

/** The messages that OCC sends of stock loan, and of options and futures too. */
const SHARED = ['PosRpt', 'AdjPosRpt', 'SecDef', 'MktDataFull'];
const OF_OPTIONS = ['SecDefUpd', 'SecList', 'SecListUpd', 'AsgnRpt'];
const KNOWN = [...SHARED, ...OF_OPTIONS, 'TrdCaptRpt', 'DDSEODMessage', 'PosMntRpt', 'AllocRpt'];

/** Why an `other` message may be a known one that is damaged. Undefined if it shows itself to be something else. */
export function doubtAbout(message: FixmlMessage): string | undefined {
  const { element } = message;
  if (isForeign(message)) return undefined;
  const meant = KNOWN.find((name) => name !== element.name && name.toLowerCase() === element.name.toLowerCase());
  if (meant) return `<${element.name}> is not how FIXML spells <${meant}>.`;
  if (!SHARED.includes(element.name)) return undefined;
  const instruments = instrumentsOf(element);
  if (instruments.some(hintsAtDerivative)) return undefined;
  if (instruments.length) return `This ${element.name} names neither a stock by its CUSIP nor an option or future.`;
  const misspelt = element.children.find(({ name }) => suggest(name, ['Instrmt']));
  return `This ${element.name} has no <Instrmt>${misspelt ? `, though it has <${misspelt.name}>` : ''}.`;
}

/** OCC uses the same elements for options and futures as for stock loan, so the name is not enough. */
function typeByContent(message: XmlElement): DdsType {
  switch (message.name) {
    case 'TrdCaptRpt':
      if (hasLoanSide(message) || isAboutStock(message)) return 'stock-loan-trade';
      return isFromClearing(message) ? 'trade-capture-report' : 'other';
    case 'PosRpt':
      if (isAboutStock(message)) return 'stock-loan-position';
      return isClosingPosition(message) ? 'position' : 'other';
    case 'AdjPosRpt':
      return isAboutStock(message) ? 'stock-loan-adjustment' : 'other';
    case 'SecDef':
      if (isProduct(message)) return 'product';
      return isAboutStock(message) ? 'eligible-security' : 'other';
    case 'SecDefUpd':
      return isProduct(message) ? 'product' : 'other';
    case 'SecList':
    case 'SecListUpd':
      return message.children.some(listsSeries) ? 'series-list' : 'other';
    case 'AsgnRpt':
      return 'assignment';
    case 'MktDataFull':
      return isAboutStock(message) ? 'security-price' : 'other';
    case 'DDSEODMessage':
      return 'end-of-day';
    case 'PosMntRpt':
      return 'position-maintenance-report';
    case 'AllocRpt':
      return 'allocation-report';
    default:
      return 'other';
  }
}

const value = (element: XmlElement, attribute: string) => element.attributes[attribute]?.trim();
const hasRole = (element: XmlElement, role: string) => element.name === 'Pty' && value(element, 'R') === role;

const hasLoanSide = ({ children }: XmlElement) =>
  children.some((child) => {
    const side = child.name === 'RptSide' && value(child, 'Side');
    return side === LOAN_SIDE.lender || side === LOAN_SIDE.borrower;
  });

const instrumentsOf = ({ children }: XmlElement) => children.filter(({ name }) => name === 'Instrmt');
const hasCusip = (instrument: XmlElement) => value(instrument, 'Src') === '1' && Boolean(value(instrument, 'ID'));
const hasDerivativeCfi = (instrument: XmlElement) => /^[OF]/.test(value(instrument, 'CFI') ?? '');
const isDerivative = (instrument: XmlElement) => hasDerivativeCfi(instrument) && Boolean(value(instrument, 'MMY'));
const hintsAtDerivative = (instrument: XmlElement) =>
  hasDerivativeCfi(instrument) || Boolean(value(instrument, 'MMY') || value(instrument, 'StrkPx'));
const hasContraFirm = ({ children }: XmlElement) => children.some((child) => hasRole(child, ROLE.contraFirm));
const isInSegment = ({ children }: XmlElement, segment: string) =>
  children.some((child) => child.name === 'MktSegGrp' && value(child, 'MktSegID') === segment);
const listsSeries = (item: XmlElement) => item.name === 'SecL' && instrumentsOf(item).some(hintsAtDerivative);

/** OCC may add any tag without notice, so these signs hold whatever else the message has. */
function isSurelyStockLoan(message: XmlElement): boolean {
  if (message.name === 'SecDef' && isInSegment(message, 'STOCKLOAN')) return true;
  const isEquity = instrumentsOf(message).some((it) => hasCusip(it) && value(it, 'Prod') === '5');
  return isEquity && (!message.name.endsWith('PosRpt') || hasContraFirm(message));
}

/**
 * Short of those, any one sign is enough, so that a damaged stock-loan message is set aside and not passed over.
 * The guide's own price has a CUSIP and no `Prod`, so only a whole option or future outweighs a CUSIP.
 */
function isAboutStock(message: XmlElement): boolean {
  if (isSurelyStockLoan(message)) return true;
  const instruments = instrumentsOf(message);
  if (instruments.some(hasCusip)) return !instruments.some(isDerivative);
  if (instruments.some(hintsAtDerivative)) return false;
  return (
    instruments.some((it) => value(it, 'Src') === '1' || value(it, 'Prod') === '5') ||
    (message.name.endsWith('PosRpt') && hasContraFirm(message))
  );
}

const INTRADAY_SESSIONS = ['ITD', 'RTH', 'ETH'];

/**
 * Settlement activity and intraday positions are `PosRpt`s too, and say so.
 * One that does not say what it is passes here, so that its reader refuses it with a warning.
 */
function isClosingPosition(report: XmlElement): boolean {
  const isSomethingElse =
    Number(value(report, 'ReqTyp')) > 0 || INTRADAY_SESSIONS.includes(value(report, 'SetSesID') ?? '');
  const hasClose = report.children.some((child) => child.name === 'Qty' && value(child, 'Typ') === 'FIN');
  return hasClose && !isSomethingElse && instrumentsOf(report).some(hintsAtDerivative);
}

/** A product has no contract date, so its CFI alone outweighs a CUSIP. */
function isProduct(definition: XmlElement): boolean {
  const instruments = instrumentsOf(definition);
  if (isSurelyStockLoan(definition)) return false;
  if (instruments.some(hasCusip) && isInSegment(definition, 'COLLATERAL')) return false;
  if (instruments.some(hasDerivativeCfi)) return true;
  return instruments.some((it) => value(it, 'StrkMult')) && !isAboutStock(definition);
}

/** A member's own trade report has no report id or match status, and no report type but 0, "submit". */
const isFromClearing = (report: XmlElement) =>
  Boolean(value(report, 'RptID') || value(report, 'MtchStat') || Number(value(report, 'RptTyp')));

/** A message belongs to another clearing house if its parties, or failing them its header, say so. */
function isForeign({ element, batch }: FixmlMessage): boolean {
  const houses = clearingHousesOf(element);
  if (houses.length) return !houses.some((house) => /OCC/i.test(house));
  const header = element.children.find(({ name }) => name === 'Hdr') ?? batch?.header?.element;
  const { SID = '', TID = '' } = header?.attributes ?? {};
  return Boolean(SID && TID) && !/OCC/i.test(`${SID} ${TID}`);
}

/** Only where a known message has its parties: an element that we do not know may name anyone. */
function clearingHousesOf({ children }: XmlElement): string[] {
  return children.flatMap((child) => {
    if (hasRole(child, ROLE.clearingOrganization)) return value(child, 'ID') || [];
    return HOLD_PARTIES.includes(child.name) ? clearingHousesOf(child) : [];
  });
}

const HOLD_PARTIES = ['RptSide', 'Alloc', 'AllocAck'];
