import type { XmlElement } from '#libs/files/fixml';
import type { PlantedRejection, Price, Product } from './option-setup.js';

export interface Position {
  long: number;
  short: number;
  /** The part of `long` that is deposited for spreads. */
  deposited: number;
}

/** A do-not-exercise or an expiring exercise that was accepted. */
export interface Declaration {
  type: 'do-not-exercise' | 'expiring-exercise';
  quantity: number | 'all';
}

export type Holding = Pick<Position, 'long' | 'short'>;

interface Books {
  position: Position;
  /** What a cancelled position change goes back to. Null once it has been cancelled. */
  longBeforeChange: number | null;
  /** The terms of a matched trade that no update may alter. */
  trade: Record<string, string | undefined>;
  allocation: true;
  giveUp: { offer: XmlElement; answered: boolean };
  product: Product;
  price: Price;
  /** A position's, in the order accepted. */
  declarations: Declaration[];
  /** The quantity of each exercise notice, by business date and position. */
  notices: number[];
  /** What expiry did, by business date and position. */
  expired: { exercised: number; assigned: number };
  /** Contracts to assign at expiry, whatever the close. */
  assignment: number;
  rejection: PlantedRejection;
  /** What a position's last report said. */
  reported: { businessDate: string; start: Holding | undefined; end: Holding };
}

export type LedgerChanges = Record<string, Books[keyof Books]>;

/** What the clearing house knows. A draft sees its parent's entries, and keeps its own apart until they are applied. */
export class Ledger {
  private readonly entries = new Map<string, Books[keyof Books]>();

  constructor(private readonly parent?: Ledger) {}

  get<Book extends keyof Books>(book: Book, key: string): Books[Book] | undefined {
    const own = this.entries.get(`${book} ${key}`) as Books[Book] | undefined;
    return own === undefined ? this.parent?.get(book, key) : own;
  }

  set<Book extends keyof Books>(book: Book, key: string, value: Books[Book]): void {
    this.entries.set(`${book} ${key}`, value);
  }

  /** In the order first set, so that a key keeps its place. */
  keys(book: keyof Books): string[] {
    const own = [...this.entries.keys()].filter((key) => key.startsWith(`${book} `));
    return [...new Set([...(this.parent?.keys(book) ?? []), ...own.map((key) => key.slice(book.length + 1))])];
  }

  draft(): Ledger {
    return new Ledger(this);
  }

  changes(): LedgerChanges {
    return Object.fromEntries(this.entries);
  }

  apply(changes: LedgerChanges): void {
    for (const [key, value] of Object.entries(changes)) this.entries.set(key, value);
  }
}
