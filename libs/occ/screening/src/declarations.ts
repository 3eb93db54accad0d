import type { Finding } from '#libs/base/findings';
import type { Instruction, InstructionOf } from '#libs/occ/instructions';
import { findings } from './codes.js';

export type Declaration = InstructionOf<'do-not-exercise' | 'expiring-exercise'>;

/** What OCC does with a second DNED, or a second EED, on one position. Its guide does not say. */
export const SECOND_DECLARATION = ['unknown', 'adds', 'replaces'] as const;
export type SecondDeclaration = (typeof SECOND_DECLARATION)[number];

export const isDeclaration = (instruction: Instruction): instruction is Declaration =>
  instruction.type === 'do-not-exercise' || instruction.type === 'expiring-exercise';

/** The declarations of one type on one position. */
interface Declared {
  last: string;
  /** Infinity for the whole position. */
  contracts: number;
}

const OPPOSITE = { 'do-not-exercise': 'expiring-exercise', 'expiring-exercise': 'do-not-exercise' } as const;

/** A position takes one declaration. `position` is any key for an account, series and business date. */
export class DeclaredPositions {
  private readonly declared = new Map<string, Declared>();

  constructor(private readonly reading: SecondDeclaration) {}

  /** `label` is how a later finding names it. */
  note(position: string, declaration: Declaration, label: string): void {
    const key = `${position} ${declaration.type}`;
    const contracts = (this.declared.get(key)?.contracts ?? 0) + contractsOf(declaration);
    this.declared.set(key, { last: label, contracts });
  }

  judge(position: string, declaration: Declaration): Finding[] {
    const contrary = this.declared.get(`${position} ${OPPOSITE[declaration.type]}`);
    const earlier = this.declared.get(`${position} ${declaration.type}`);
    return [
      ...(contrary ? [contradiction(declaration, contrary)] : []),
      ...(earlier ? [repetition(declaration, earlier, this.reading)] : []),
    ];
  }
}

const contractsOf = ({ all, quantity = 0 }: Declaration) => (all ? Infinity : quantity);

function contradiction({ type }: Declaration, { last }: Declared) {
  const message = `This position also has a declaration of the type ${OPPOSITE[type]}: ${last}. Keep only the one that is meant.`;
  return findings.warning('contrary-declarations', 'type', message);
}

function repetition(declaration: Declaration, { last, contracts }: Declared, reading: SecondDeclaration) {
  const verb = declaration.type === 'do-not-exercise' ? 'left unexercised' : 'exercised';
  const outcome = (count: number) => `${count === Infinity ? 'all' : count} will be ${verb}`;
  const [added, replaced] = [outcome(contracts + contractsOf(declaration)), outcome(contractsOf(declaration))];
  const effect = {
    adds: `OCC adds them up, so ${added}.`,
    replaces: `OCC takes the last, so ${replaced}.`,
    unknown: `If OCC adds them up, ${added}; if it takes the last, ${replaced}. Its guide does not say which.`,
  }[reading];
  return findings.warning(
    'repeated-declaration',
    'quantity',
    `This position already has such a declaration: ${last}. ${effect}`,
  );
}
