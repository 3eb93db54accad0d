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
  return isForeign(message) ? 'other' : typeByContent(message.element);
}

/** OCC uses the same elements for options and futures as for stock loan, so the name is not enough. */
function typeByContent(message: XmlElement): DdsType {
  switch (message.name) {
    case 'TrdCaptRpt':
      if (hasLoanSide(message) || isAboutStock(message)) return 'stock-loan-trade';
      return isFromClearing(message) ? 'trade-capture-report' : 'other';
    case 'PosRpt':
      return isAboutStock(message) ? 'stock-loan-position' : 'other';
    case 'AdjPosRpt':
      return isAboutStock(message) ? 'stock-loan-adjustment' : 'other';
    case 'SecDef':
      return isAboutStock(message) ? 'eligible-security' : 'other';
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

/** Any one sign is enough, so that a damaged stock-loan message is set aside and not passed over as another kind. */
function isAboutStock({ children }: XmlElement): boolean {
  const instruments = children.filter(({ name }) => name === 'Instrmt');
  if (instruments.some((it) => value(it, 'MMY') || value(it, 'StrkPx') || /^[^E]/.test(value(it, 'CFI') ?? '')))
    return false;
  return (
    instruments.some((it) => value(it, 'Src') === '1' || value(it, 'Prod') === '5') ||
    children.some((child) => hasRole(child, ROLE.contraFirm) || value(child, 'MktSegID') === 'STOCKLOAN')
  );
}

/** A member's own trade report has no report id or match status, and no report type but 0, "submit". */
const isFromClearing = (report: XmlElement) =>
  Boolean(value(report, 'RptID') || value(report, 'MtchStat') || Number(value(report, 'RptTyp')));

/** A message belongs to another clearing house if its parties, or failing them its header, say so. */
function isForeign({ element, batch }: FixmlMessage): boolean {
  const house = clearingHouseOf(element);
  if (house) return !/OCC/i.test(house);
  const header = element.children.find(({ name }) => name === 'Hdr') ?? batch?.header?.element;
  const { SID = '', TID = '' } = header?.attributes ?? {};
  return Boolean(SID && TID) && !/OCC/i.test(`${SID} ${TID}`);
}

function clearingHouseOf({ children }: XmlElement): string | undefined {
  for (const child of children) {
    const house = hasRole(child, ROLE.clearingOrganization) ? value(child, 'ID') : clearingHouseOf(child);
    if (house) return house;
  }
  return undefined;
}
