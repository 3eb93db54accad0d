import { hasErrors, isError, type Finding } from '#libs/base/findings';
import { findings, type Code } from '../codes.js';
import type { Checking, CheckOptions } from '../declare/declaration.js';
import type { FieldDescriptor, Value } from '../declare/field.js';
import { setValue, type JsonObject } from '../declare/paths.js';
import type { AnyDeclaration, Instruction, InstructionType } from '../types/index.js';
import { unpadded } from './values.js';

/** `instruction` is there when no finding is an error; `type`, whenever it could be told. */
export interface Checked {
  instruction?: Instruction;
  /** In place of `instruction` where all that it lacks is a business date. Never one to send. */
  undated?: Instruction;
  type?: InstructionType;
  findings: Finding[];
}

/** How a notation, JSON or FIXML, gives an instruction's values. */
export interface Notation {
  /** The value as the user wrote it. */
  written(field: FieldDescriptor): unknown;
  /** Its canonical form, or undefined once it has been reported. */
  read(field: FieldDescriptor, written: unknown, checking: Checking): Value | undefined;
  /** What stands for a field that is not written: a default, or undefined once it has been reported, if need be. */
  absent(field: FieldDescriptor, checking: Checking): Value | undefined;
}

/** The check of one instruction, which gathers all its findings. */
export class Check implements Checking {
  readonly findings: Finding[] = [];
  private readonly givenPaths: string[] = [];

  constructor(readonly options: CheckOptions) {}

  given(path: string): boolean {
    return this.givenPaths.includes(path);
  }

  error(code: Code, path: string, message: string): void {
    this.findings.push(findings.error(code, path, message));
  }

  warning(code: Code, path: string, message: string): void {
    this.findings.push(findings.warning(code, path, message));
  }

  /** Checks each field, then each rule. */
  run({ type, fields, rules }: AnyDeclaration, notation: Notation): Checked {
    const draft: JsonObject = { type };
    for (const field of fields) setValue(draft, field.path, this.valueOf(field, notation));
    for (const rule of rules) rule.check(draft, this);
    const { findings } = this;
    if (!hasErrors(findings)) return { instruction: draft as Instruction, type, findings };
    return isOnlyUndated(findings) ? { undated: draft as Instruction, type, findings } : { type, findings };
  }

  private valueOf(field: FieldDescriptor, notation: Notation): Value | undefined {
    let written = notation.written(field);
    if (typeof written === 'string' && field.kind !== 'remarks') written = unpadded(written, field.path, this);
    if (saysNothing(field, written)) return notation.absent(field, this);
    this.givenPaths.push(field.path);
    return notation.read(field, written, this);
  }
}

export const isOnlyUndated = (found: Finding[]): boolean =>
  found.every((finding) => !isError(finding) || finding.code === 'no-business-date');

const saysNothing = (field: FieldDescriptor, written: unknown) =>
  written == null || written === '' || (written === false && field.kind === 'boolean' && !field.codes.false);
