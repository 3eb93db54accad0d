import type { XmlElement } from '#libs/files/fixml';

export interface Position {
  long: number;
  short: number;
  /** The part of `long` that is deposited for spreads. */
  deposited: number;
}

interface Books {
  position: Position;
  /** What a cancelled position change goes back to. Null once it has been cancelled. */
  longBeforeChange: number | null;
  /** The terms of a matched trade that no update may alter. */
  trade: Record<string, string | undefined>;
  allocation: true;
  giveUp: { offer: XmlElement; answered: boolean };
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
