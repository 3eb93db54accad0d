import type { Event } from '#server/oversight/events/events.schemas';

/** An instruction as the back office knows it. Its times are ticks of one counter. */
export interface Submission {
  strike: number;
  member: string;
  /** Those of one upload share it. */
  askedAt: number;
  /** Its 2xx answer. */
  taken?: { id: string; at: number };
  cancel?: 'asked' | 'confirmed';
}

export interface StockLoanFile {
  name: string;
  sha256: string;
  messages: number;
}

export type FeedEvent = Pick<Event, 'position' | 'id' | 'subject' | 'subjectId' | 'action' | 'data'>;

/** What each of the three parties says once all has settled. Lists are oldest first. */
export interface Evidence {
  firm: {
    submissions: Submission[];
    stockLoanFiles: StockLoanFile[];
    stockLoanDates: string[];
    /** As read with one cursor, all through the faults. */
    events: FeedEvent[];
  };
  simulator: {
    files: { name: string; sha256: string; refusal?: string }[];
    /** `answers` are their `RptID`s. */
    messages: { strike: number; outcome: string; answers: string[] }[];
  };
  service: {
    instructions: { id: string; strike: number; status: string }[];
    batches: { id: string; status: string; fileName: string; sha256: string }[];
    acknowledgements: { id: string; reportId?: string; status: string; instructionId: string | null }[];
    files: { sha256: string; status: string; counts: { new: number } }[];
    stockLoanDays: { businessDate: string; status: string; pending: boolean }[];
    /** Open ones. */
    exceptions: { id: string; kind: string; message: string; subjectId: string | null }[];
    /** As read from the start, afterwards. */
    events: FeedEvent[];
    journalIds: string[];
  };
}
