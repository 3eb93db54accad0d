// The manual's rules, stated afresh over the test's own record of each instruction that a caller was told is taken.
import { CUT_OFFS } from './firm.js';

export interface Order {
  id: string;
  /** How it is known in a file. */
  tag: string;
  type: string;
  member: string;
  date: string;
  /** The series, or the future. */
  position: string;
  quantity: number;
  /** The key that submitted it, and any person that the key acted for. */
  actors: string[];
  warnings: string[];
  needsApproval: boolean;
  /** OCC will reject it. */
  doomed?: boolean;
  uploadId?: string;
  /** The allocations that are decided together. A repair has its original's, but is not in it. */
  request?: Order[];
  averaged?: boolean;
  /** The fills that its price rests on, each with the version that it was allocated from. */
  restsOn?: { fill: { version: number }; version: number }[];
  repairOf?: Order;

  approved?: boolean;
  /** It repairs what OCC accepted, and a person was warned of that or approved it afterwards. */
  meantTwice?: boolean;
  /** The day on which a person, knowing that it was late, gave a reason to send it. */
  excusedOn?: string;
  stopped?: 'cancelled' | 'declined';
  arrival?: { fixml: string; fileName: string; line: number; at: Date };
  /** What OCC did with it, and what OCC has said of it so far. */
  verdict?: string;
  said?: string;
  /** What it had said by the last round of work, which the service has therefore had the time to read. */
  heard?: string;
  /** `overrules` is what OCC had said when an approver recorded this. */
  byHand?: { status: string; overrules?: string };
  rejectClosed?: boolean;
  /** A person has dismissed the exception that it ended undone. */
  undoingSeen?: boolean;
}

export const isLive = (status) => status !== 'rejected' && status !== 'cancelled';

/** It stands as a person recorded it, and OCC has said nothing since to the contrary. Rejected or cancelled, it is undone. */
export const standsByHand = ({ byHand, said }: Order, status) =>
  byHand?.status === status &&
  (!said || said === status || byHand.overrules === said || (said === 'cancelled' && status === 'rejected'));

const minutesOf = (time) => Number(time.slice(0, 2)) * 60 + Number(time.slice(3));

export const minutesLeft = ({ type, date }: Order, now) =>
  now.date > date ? -Infinity : minutesOf(CUT_OFFS[type] ?? CUT_OFFS.default) - minutesOf(now.time);

export const isLate = (order: Order, now) => minutesLeft(order, now) <= 0;

/** An EED abandons every contract that it does not name. */
export const atStake = ({ type, quantity }) => (type === 'expiring-exercise' ? Infinity : quantity);

export const sharePosition = (a: Order, b: Order) =>
  a !== b && a.member === b.member && a.date === b.date && a.position === b.position;

/** An allocation has an id, so it is nobody's twin. */
export const areTwins = (a: Order, b: Order) =>
  sharePosition(a, b) && a.type === b.type && a.quantity === b.quantity && a.type !== 'allocation';

/** Of twins at OCC, the service may rightly not know whose an answer is. */
export const hasTwinAtOcc = (orders: Order[], order: Order) =>
  orders.some((other) => other.arrival && areTwins(order, other));

export const isStale = ({ restsOn = [] }: Order) => restsOn.some(({ fill, version }) => fill.version !== version);

export const named = ({ id, type, quantity }: Order) => `Instruction ${id} (${type} of ${quantity})`;
