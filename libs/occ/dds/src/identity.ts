import { hash } from 'node:crypto';
import type { DdsRecord, DdsType } from './records.js';

/** The same type, date and key with the same digest is a repeat; with another digest, a correction. */
export interface Identity {
  type: DdsType;
  /** Absent only from an `other` message that gives none. */
  businessDate: string | undefined;
  /** The report id, or what stands in for it. At most 500 characters. */
  key: string;
  /** SHA-256 in hex. Blind to white space, the order of attributes and known blocks, and how a number is spelled. */
  digest: string;
}

/**
 * Takes a record as it was read: the digest follows the order of its fields, which a JSONB column does not keep.
 * A caller that needs the record's JSON anyway can pass it.
 */
export function identify(record: DdsRecord, json = JSON.stringify(record)): Identity {
  const digest = hash('sha256', json);
  return { type: record.type, businessDate: record.businessDate, key: keyOf(record) ?? digest, digest };
}

/** Changes come as another kind of message than the whole does, and ids recur across kinds. */
export const keyOfUpdate = (reportId: string): string => `update/${reportId}`;

/** A message with no key is known by its content alone: it can be repeated, but never corrected. */
function keyOf(record: DdsRecord): string | undefined {
  switch (record.type) {
    case 'end-of-day':
      return [record.messageType, record.transmissionType, record.productSet, record.finalizationCycle].join('/');
    case 'position': {
      const { reportId, account, instrument } = record;
      // An account closes a day with one position in a series, so a second report of it corrects the first.
      return reportId ?? [...Object.values(account), ...Object.values(instrument)].join('/');
    }
    case 'product':
    case 'series-list':
      return record.isUpdate && record.reportId ? keyOfUpdate(record.reportId) : record.reportId;
    case 'other':
      // Nothing is known of what an unknown message's id means, so no such message replaces another.
      return undefined;
    default:
      return record.reportId;
  }
}
