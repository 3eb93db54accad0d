import { decodeText, type ByteSource } from '#libs/files/text';
import type { CheckOptions } from '../declare/declaration.js';
import type { Verdict, VerdictChunk } from '../verdict.js';
import { checkInstruction } from './check-instruction.js';
import { placed, readJson, type JsonText } from './parse.js';
import { Splitter } from './splitter.js';

export async function* readJsonInstructions(source: ByteSource, options: CheckOptions): AsyncGenerator<VerdictChunk> {
  const splitter = new Splitter();
  for await (const piece of decodeText(source)) {
    const verdicts = splitter.push(piece).map((json) => verdictOn(json, options));
    if (verdicts.length) yield { verdicts, fileFindings: [] };
  }
  splitter.end();
}

function verdictOn(json: JsonText, options: CheckOptions): Verdict {
  const { line, column } = json;
  const { value, faults } = readJson(json);
  if (value === undefined) return { findings: faults, line, column };
  const { instruction, type, findings } = checkInstruction(value, options);
  // What the checker says of a repeated or rounded value is about a value that the user did not mean.
  const others = findings.filter(({ path }) => !faults.some((fault) => fault.path === path));
  const all = others.length ? [...faults, ...placed(json, others)] : faults;
  return { instruction: faults.length ? undefined : instruction, type, findings: all, line, column };
}
