import { isIsoDate } from '#libs/base/calendar';
import type { Finding } from '#libs/base/findings';
import type { ByteSource } from '#libs/files/text';
import { type DdsEntry, type DdsRecord, identify, membersOf, readDds, type Security } from '#libs/occ/dds';
import { type Cell, copyLine } from '../../platform/database/sql.js';
import type { MessageType } from './message-types.js';

/** What deciding on a message takes. */
export interface Heading {
  type: MessageType;
  businessDate: string | undefined;
  /** Absent if it is set aside. */
  identity: string | undefined;
  digest: string | undefined;
  /** What an earlier release that kept it as `other` knew it by. */
  former?: { identity: string; digest: string };
  members: string[];
  line: number;
  /** Where its row ends in `Rows.bytes`. */
  end: number;
}

/** Some messages of a file, as COPY takes the columns that do not depend on what is already stored. */
export interface Rows {
  headings: Heading[];
  bytes: Uint8Array<ArrayBuffer>;
  findings: Finding[];
}

export const ROW_COLUMNS =
  'type, business_date, identity, digest, members, line, cusip, symbol, trade_id, findings, record, raw';

/** Enough to make a round trip to the database worth its while, and little enough not to hold up the event loop. */
const BYTES_AT_ONCE = 2 ** 21;
const MOST_UTF8_BYTES = 3;

/** The date leads, so that a day's messages lie together in the index. */
export const identityOf = (type: string, businessDate: string | undefined, key: string): string =>
  `${businessDate ?? ''}/${type}/${key}`;

export async function* rowsOf(source: ByteSource): AsyncGenerator<Rows> {
  let pending = new PendingRows();
  for await (const entries of readDds(source)) {
    for (const entry of entries) {
      pending.add(entry);
      if (pending.length < BYTES_AT_ONCE) continue;
      yield pending.rows();
      pending = new PendingRows();
    }
  }
  if (pending.length) yield pending.rows();
}

class PendingRows {
  length = 0;
  private buffer = Buffer.allocUnsafeSlow(BYTES_AT_ONCE + 2 ** 16);
  private readonly headings: Heading[] = [];
  private readonly findings: Finding[] = [];

  add(entry: DdsEntry): void {
    const json = entry.record && JSON.stringify(entry.record);
    const heading = headingOf(entry, json);
    const findings = entry.record ? entry.warnings : [...entry.findings, ...entry.warnings];
    heading.end = this.append(copyLine(cellsOf(heading, entry, json, findings)));
    this.headings.push(heading);
    for (const finding of findings) this.findings.push(finding);
  }

  rows(): Rows {
    return { headings: this.headings, bytes: this.buffer.subarray(0, this.length), findings: this.findings };
  }

  private append(line: string): number {
    const needed = this.length + line.length * MOST_UTF8_BYTES;
    if (needed > this.buffer.length) this.buffer = Buffer.concat([this.buffer], needed);
    return (this.length += this.buffer.write(line, this.length));
  }
}

function headingOf(entry: DdsEntry, json?: string): Heading {
  const { line } = entry;
  if (!entry.record) {
    const businessDate = legibleDate(entry.raw);
    return { type: entry.type, businessDate, identity: undefined, digest: undefined, members: [], line, end: 0 };
  }
  const { type, businessDate, key, digest } = identify(entry.record, json);
  const members = membersOf(entry.record).sort();
  const former = entry.formerly && formerOf(entry.formerly());
  return { type, businessDate, identity: identityOf(type, businessDate, key), digest, former, members, line, end: 0 };
}

function formerOf(record: DdsRecord): Heading['former'] {
  const { type, businessDate, key, digest } = identify(record);
  return { identity: identityOf(type, businessDate, key), digest };
}

function cellsOf(heading: Heading, { record, raw }: DdsEntry, json: string | undefined, findings: Finding[]): Cell[] {
  const { type, businessDate, identity, digest, members, line } = heading;
  const { cusip, symbol } = (record && securityOf(record)) ?? {};
  const tradeId = record?.type === 'stock-loan-trade' ? record.tradeId : undefined;
  const found = findings.length ? JSON.stringify(findings) : undefined;
  return [type, businessDate, identity, digest, `{${members.join()}}`, line, cusip, symbol, tradeId, found, json, raw];
}

function securityOf(record: DdsRecord): Partial<Security> | undefined {
  if (record.type === 'product') return record;
  if (record.type === 'position' || record.type === 'assignment') return record.instrument;
  if (record.type === 'stock-loan-adjustment') return record.after.security;
  return 'security' in record ? record.security : undefined;
}

function legibleDate(raw: string): string | undefined {
  const date = /\sBizDt\s*=\s*["']([12]\d{3}-\d\d-\d\d)["']/.exec(raw)?.[1];
  return date && isIsoDate(date) ? date : undefined;
}
