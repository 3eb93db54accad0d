import { foldFills, readFills } from '#libs/cfe';
import { fixMessage } from '#simulator/cfe/drop-copy';

export const TRADE_DATE = '2026-12-21';

export async function read(content, { reader = readFills, chunkSize = Infinity } = {}) {
  const bytes = Buffer.from(content);
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunkSize) chunks.push(bytes.subarray(at, at + chunkSize));
  const entries = [];
  for await (const entry of reader(chunks)) entries.push(entry);
  return {
    entries,
    reports: entries.flatMap((entry) => entry.report ?? []),
    findings: entries.flatMap((entry) => entry.finding ?? []),
  };
}

export async function fillsOf(contents, settings = {}) {
  const files = await Promise.all(contents.map((content) => read(content)));
  return foldFills(
    files.flatMap((file) => file.reports),
    settings,
  ).fills;
}

/** A drop-copy line for a purchase of 10 January VX at 18.25, with any tags changed. */
export const execution = (tags = {}) =>
  `${fixMessage({
    35: '8',
    20: 0,
    150: 2,
    17: 'A1234B567',
    75: '20261221',
    60: '20261221-14:31:00.000',
    54: 1,
    32: 10,
    31: '18.25',
    55: 'VX',
    200: '202701',
    205: '20',
    48: '0003lR',
    11: 'ORD-1',
    128: 'CLPT',
    1: 'ALPHA-FUND-00017',
    47: 'C',
    77: 'O',
    ...tags,
  })}\n`;

/** A bust of that purchase or, with 20=2 and a CorrectedPrice, a correction. */
export const tradeBreak = (tags = {}) =>
  `${fixMessage({
    35: 'UCC',
    20: 1,
    17: 'Z00000001',
    19: 'A1234B567',
    54: 1,
    32: 10,
    31: '18.25',
    42: '20261221-14:31:00.000',
    60: '20261221-15:00:00.000',
    ...tags,
  })}\n`;

export const future = (contractDate, symbol = 'VX') => ({ symbol, kind: 'future', contractDate });
