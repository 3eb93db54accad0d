import type { Instruction } from '../api/types.js';
import { SubjectLink } from '../blocks/links.js';
import { Status } from '../blocks/status.js';
import { type Column, figureColumn } from '../blocks/table.js';
import { Time } from '../blocks/time.js';
import { accountName, instrumentName, inWords } from '../format/words.js';
import { shownStatus, type Submitted } from './types.js';

export function quantityOf(instruction: Instruction): string | number | undefined {
  if ('all' in instruction && instruction.all) return 'All';
  if (instruction.type === 'gross-position-adjustment') return instruction.longQuantity ?? instruction.shortQuantity;
  return instruction.quantity;
}

/** What an instruction is about, for any row that holds one. */
export const CONTENT_COLUMNS: Column<{ instruction: Instruction }>[] = [
  { title: 'Type', kind: 'prose', cell: ({ instruction }) => inWords(instruction.type) },
  { title: 'Account', cell: ({ instruction }) => accountName(instruction.account) },
  {
    title: 'Instrument',
    cell: ({ instruction }) =>
      instruction.type === 'allocation-response'
        ? `${inWords(instruction.decision)} ${instruction.allocationId}`
        : instrumentName(instruction.instrument),
  },
  figureColumn('Quantity', ({ instruction }) => quantityOf(instruction)),
];

export const ID_AND_STATUS: Column<Submitted>[] = [
  { title: 'Id', kind: 'number', cell: ({ id }) => <SubjectLink subject="instruction" id={id} /> },
  { title: 'Status', cell: (instruction) => <Status of={shownStatus(instruction)} /> },
];

export const INSTRUCTION_COLUMNS: Column<Submitted>[] = [
  ...ID_AND_STATUS,
  ...CONTENT_COLUMNS,
  { title: 'Reference', kind: 'prose', cell: ({ reference }) => reference },
  { title: 'Business date', cell: ({ businessDate }) => businessDate },
  { title: 'Submitted', cell: ({ submittedAt }) => <Time at={submittedAt} /> },
];
