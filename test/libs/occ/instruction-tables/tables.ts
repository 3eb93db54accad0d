import { InputError } from '#libs/base/findings';
import { readInstructionFile } from '#libs/occ/instruction-tables';

/** All that is said of a file, whether it is read to its end or not. */
export async function readFile(file, options = {}) {
  const verdicts = [];
  const findings = [];
  try {
    for await (const chunk of readInstructionFile([Buffer.from(file)], options)) {
      verdicts.push(...chunk.verdicts);
      findings.push(...chunk.fileFindings, ...chunk.verdicts.flatMap((verdict) => verdict.findings));
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    findings.push(...error.findings);
  }
  return { verdicts, findings, instructions: verdicts.flatMap(({ instruction }) => instruction ?? []) };
}
