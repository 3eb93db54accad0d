import { stat, writeFile } from 'node:fs/promises';
import { chicagoDate, isIsoDate } from '#libs/base/calendar';
import { canonicalDecimal } from '#libs/base/decimal';
import { counted, quoted } from '#libs/base/findings';
import { declarationsFile, planExpiry, type Plan, type PlanOptions } from '#libs/occ/expiry';
import { EXIT, UsageError } from './exit.js';
import { openInput } from './input.js';
import { planTable } from './plan-table.js';
import { printFindings } from './print-findings.js';
import { printJson } from './print.js';

export interface PlanFlags extends Omit<PlanOptions, 'calendar' | 'today'> {
  output?: string;
  json?: boolean;
}

function aboveZero(flag: string, text: string | undefined): string | undefined {
  const value = text && canonicalDecimal(text);
  if (text === undefined || Number(value) > 0) return value;
  throw new UsageError(`${flag} ${quoted(text)} is not a plain decimal above zero.`);
}

async function isSameFile(...paths: string[]): Promise<boolean> {
  const [a, b] = await Promise.all(paths.map((path) => stat(path).catch(() => undefined)));
  return a !== undefined && a.ino === b?.ino && a.dev === b.dev;
}

async function writeDeclarations(plan: Plan, output: string): Promise<void> {
  const content = declarationsFile(plan, /\.xlsx$/i.test(output) ? 'xlsx' : 'csv');
  if (output === '-') for await (const bytes of content) process.stdout.write(bytes);
  else
    await writeFile(output, content).catch((error: Error) => {
      throw new UsageError(`${output} cannot be written: ${error.message}`);
    });
}

function lastWord({ valid, totals }: Plan, output: string | undefined): string {
  if (!valid) return `The plan is incomplete: correct the errors.${output ? ' No file was written.' : ''}`;
  const { declarations, inDoubt, short } = totals;
  const upload = output ? `Check and upload ${output}.` : 'Add --output FILE for the file to upload.';
  return [
    short && `Left out: ${counted(short, 'short position')}.`,
    inDoubt && `What OCC will do with ${counted(inDoubt, 'position')} is in doubt: see the warnings.`,
    declarations ? `Nothing has been submitted. ${upload}` : !inDoubt && 'No declaration is needed.',
  ]
    .filter(Boolean)
    .join(' ');
}

export async function planFile(file: string, { output, json, businessDate, ...flags }: PlanFlags): Promise<number> {
  if (businessDate !== undefined && !isIsoDate(businessDate))
    throw new UsageError(`--business-date ${quoted(businessDate)} is not a date. Give a real day as YYYY-MM-DD.`);
  if (json && output === '-') throw new UsageError('--json and --output - both need standard output. Drop one.');
  if (output && (await isSameFile(file, output))) throw new UsageError('--output would overwrite the positions.');
  const threshold = aboveZero('--threshold', flags.threshold);
  const multiplier = aboveZero('--multiplier', flags.multiplier);

  const input = await openInput(file);
  const plan = await planExpiry(input.source, { threshold, multiplier, businessDate, today: chicagoDate(new Date()) });
  if (plan.valid && output) await writeDeclarations(plan, output);
  if (json) printJson(plan);
  else {
    await printFindings(input, plan.findings);
    const report = [...planTable(plan), lastWord(plan, output === '-' ? 'what was printed' : output)].join('\n');
    (output === '-' ? process.stderr : process.stdout).write(`${report}\n`);
  }
  return plan.valid ? EXIT.fine : EXIT.errorsFound;
}
