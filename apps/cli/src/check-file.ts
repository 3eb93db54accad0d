import { chicagoDate } from '#libs/base/calendar';
import { type Finding, FindingList, InputError } from '#libs/base/findings';
import { readInstructionFile } from '#libs/occ/instruction-tables';
import { BatchRules, placeOf, type Instruction, type InstructionType } from '#libs/occ/instructions';
import { FileScreen } from '#libs/occ/screening';
import type { BookFlags } from './file-book.js';
import type { Input } from './input.js';
import type { InstructionFlags, ScreenFlags } from './instruction-flags.js';
import { typeCalled } from './type-name.js';

const isLeftToService = ({ code, path }: Finding) => code === 'no-business-date' && !path.endsWith('@BizDt');

/** JSON or a table with no date is fit for upload, so it gets one warning. FIXML must carry its date. */
function undatedIsNoError(): (found: Finding[]) => Finding[] {
  const message =
    'There is no business date, so the service will use the current one. To check against a date, give --business-date.';
  let undated = 0;
  return (found) =>
    found.flatMap((finding) => {
      if (!isLeftToService(finding)) return finding;
      return undated++ ? [] : { ...finding, severity: 'warning', message };
    });
}

/** Checks a whole file. With `toBatch`, it must also make one batch, and its instructions go there until the first error. */
export async function checkFile(
  input: Input,
  flags: InstructionFlags & ScreenFlags & BookFlags,
  toBatch?: (instructions: Instruction[]) => Promise<void>,
) {
  const type = flags.type === undefined ? undefined : typeCalled(flags.type);
  const findings = new FindingList();
  const counts: Partial<Record<InstructionType, number>> = {};
  const batch = new BatchRules(toBatch ? 'error' : 'warning');
  const admit = toBatch ? (found: Finding[]) => found : undatedIsNoError();
  const screen = new FileScreen(flags);
  const options = { ...flags, type, today: chicagoDate(new Date()) };
  const hasBook = flags.positions !== undefined || flags.prices !== undefined;
  const book = hasBook
    ? await (await import('./file-book.js')).openBook(flags, flags.businessDate ?? options.today)
    : undefined;
  try {
    for await (const { verdicts, fileFindings } of readInstructionFile(input.source, options)) {
      findings.add(fileFindings);
      for (const verdict of verdicts) {
        findings.add(admit(verdict.findings));
        findings.add(batch.admit(verdict));
        const screened = verdict.instruction ?? verdict.undated;
        if (screened) findings.add(screen.admit(screened, placeOf(verdict)));
        if (screened && book)
          findings.add(book.admit(screened).map((finding) => ({ ...finding, ...placeOf(verdict) })));
        if (verdict.type) counts[verdict.type] = (counts[verdict.type] ?? 0) + 1;
      }
      if (!findings.errors) await toBatch?.(verdicts.flatMap(({ instruction }) => instruction ?? []));
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    findings.add(error.findings);
  }
  return { findings, counts, batch };
}
