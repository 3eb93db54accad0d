import type { Ruling } from './clearing/judge.js';
import type { LedgerChanges } from './clearing/ledger.js';
import type { ExpiredPosition } from './expiry/expire.js';

export interface FileEntry {
  entry: 'file';
  /** Files, messages and answers are each numbered from 1, in order. */
  number: number;
  at: string;
  name: string;
  sha256: string;
  messages: number;
  /** Why the whole file was turned down. */
  refusal?: string;
  changes: LedgerChanges;
}

export interface MessageEntry {
  entry: 'message';
  number: number;
  file: string;
  line: number;
  /** As Clearpost names it, or `unknown`. */
  type: string;
  xml: string;
  /** The state that the instruction ought to end in, whatever becomes of its answers. */
  outcome: 'accepted' | 'rejected';
  reason?: string;
}

export interface AnswerEntry {
  entry: 'answer';
  number: number;
  /** The number of the message that it answers. A give-up's offer answers none. */
  message?: number;
  says: Ruling['says'] | 'unclaimed';
  xml: string;
  /** `withheld` is by the rejects-only switch. */
  fate: 'send' | 'dropped' | 'withheld';
  /** When each copy is due, in milliseconds since 1970. */
  due: number[];
  /** Its place among the answers in one file. */
  rank: number;
}

/** A file of answers, put out for the firm. */
export interface ReportEntry {
  entry: 'report';
  at: string;
  name: string;
  answers: number[];
}

export interface SetupEntry {
  entry: 'setup';
  changes: LedgerChanges;
}

/** Files of positions, products or prices, put out for the firm. */
export interface PublicationEntry {
  entry: 'publication';
  at: string;
  businessDate: string;
  files: string[];
  changes: LedgerChanges;
}

export interface ExpiryEntry extends Omit<PublicationEntry, 'entry'> {
  entry: 'expiry';
  positions: ExpiredPosition[];
}

export type Entry = FileEntry | MessageEntry | AnswerEntry | ReportEntry | SetupEntry | PublicationEntry | ExpiryEntry;
