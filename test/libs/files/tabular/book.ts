import { InputError } from '#libs/base/findings';
import { openRecords } from '#libs/files/tabular';

export const COLUMNS = [
  { key: 'member', names: ['Clearing member'], kind: 'id', width: 5, required: true },
  { key: 'quantity', names: ['Qty'], kind: 'integer' },
  { key: 'price', kind: 'decimal' },
  { key: 'trade.date', kind: 'date' },
  { key: 'side', kind: 'choice', choices: { loan: ['L'], borrow: ['B'] } },
  { key: 'cusip', kind: 'id' },
  { key: 'note', kind: 'text' },
];

/** All that the reader says about a file, whether it gets through it or not. */
export async function read(file, options = {}) {
  const values = [];
  const findings = [];
  try {
    const records = await openRecords(
      typeof file === 'string' || Buffer.isBuffer(file) ? [Buffer.from(file)] : file,
      COLUMNS,
      options,
    );
    findings.push(...records.warnings);
    for await (const row of records.rows()) {
      values.push(row.values);
      findings.push(...row.findings);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    findings.push(...error.findings);
  }
  return { values, findings, codes: findings.map(({ code }) => code) };
}

export async function bytesOf(chunks) {
  const all = [];
  for await (const chunk of chunks) all.push(chunk);
  return Buffer.concat(all);
}
