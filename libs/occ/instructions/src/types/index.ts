import type { Declaration } from '../declare/declaration.js';
import { accountTransfer } from './account-transfer.js';
import { allocationResponse } from './allocation-response.js';
import { allocation } from './allocation.js';
import { cmtaTransfer } from './cmta-transfer.js';
import { doNotExercise } from './do-not-exercise.js';
import { exercise } from './exercise.js';
import { expiringExercise } from './expiring-exercise.js';
import { grossPositionAdjustment } from './gross-position-adjustment.js';
import { holding } from './holding.js';
import { positionAdjustment } from './position-adjustment.js';
import { positionChange } from './position-change.js';
import { spread } from './spread.js';
import { tradeUpdate } from './trade-update.js';

const inGuideOrder = [
  spread,
  exercise,
  doNotExercise,
  expiringExercise,
  grossPositionAdjustment,
  positionChange,
  accountTransfer,
  cmtaTransfer,
  positionAdjustment,
  tradeUpdate,
  allocation,
  allocationResponse,
  holding,
];

/** A checked instruction, in canonical form: equal instructions have equal JSON. */
export type Instruction = Parameters<(typeof inGuideOrder)[number]['describe']>[0];
export type InstructionType = Instruction['type'];
export type InstructionOf<Type extends InstructionType> = Extract<Instruction, { type: Type }>;

/** A declaration as the machinery sees it, without its own field names. */
export type AnyDeclaration = Declaration<InstructionType, object>;

export const DECLARATIONS = inGuideOrder as unknown as readonly AnyDeclaration[];

export const INSTRUCTION_TYPES: readonly InstructionType[] = DECLARATIONS.map(({ type }) => type);

export const isInstructionType = (value: unknown): value is InstructionType =>
  INSTRUCTION_TYPES.includes(value as InstructionType);

/** Works something out once for each type. */
export const perType = <T>(derive: (declaration: AnyDeclaration) => T) =>
  Object.fromEntries(DECLARATIONS.map((each) => [each.type, derive(each)])) as Record<InstructionType, T>;

export const declarationOf = perType((declaration) => declaration);
