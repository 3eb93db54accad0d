import type { Column } from '#libs/files/tabular';
import { LISTED_EXCHANGES, TYPE_DESCRIPTORS, type FieldDescriptor, type InstructionType } from '#libs/occ/instructions';
import { EVERYDAY_CHOICES, EVERYDAY_HEADINGS, EVERYDAY_TYPES, YES_OR_NO } from './everyday.js';
import { impliedDecimals, symbolTurnedDate } from './misreadings.js';

const TYPES = Object.values(TYPE_DESCRIPTORS);

/** Written in the quantity column, it declares the whole position. */
export const ALL = 'ALL';

const spelled = (choices: string[]) =>
  Object.fromEntries(choices.map((choice) => [choice, EVERYDAY_CHOICES[choice] ?? []]));

// An unknown choice is read as text, so that the instruction's own check says what its type allows.
function formatOf(field: FieldDescriptor): Pick<Column, 'kind' | 'width' | 'choices' | 'refuses'> {
  switch (field.kind) {
    case 'text':
      return { kind: 'id', refuses: field.path === 'instrument.symbol' ? symbolTurnedDate : undefined };
    case 'decimal':
      return { kind: 'decimal', refuses: impliedDecimals };
    case 'remarks':
      return { kind: 'text' };
    case 'member':
      return { kind: 'id', width: 5 };
    case 'choice':
      return { kind: 'text', choices: spelled(field.choices) };
    case 'exchange':
      return { kind: 'text', choices: spelled([...field.choices, ...LISTED_EXCHANGES.keys()]) };
    case 'boolean':
      return {
        kind: 'choice',
        choices: field.path === 'all' ? { ...YES_OR_NO, true: [...YES_OR_NO.true, ALL] } : YES_OR_NO,
      };
    default:
      return { kind: field.kind, choices: field.path === 'quantity' ? { [ALL]: [] } : undefined };
  }
}

function columnOf(field: FieldDescriptor): Column {
  const label = field.path.startsWith('contraAccount.') ? `Contra ${field.label}` : field.label;
  return { key: field.path, names: [label, ...(EVERYDAY_HEADINGS[field.path] ?? [])], ...formatOf(field) };
}

export const TYPE_COLUMN: Column = {
  key: 'type',
  names: EVERYDAY_HEADINGS.type,
  kind: 'text',
  choices: Object.fromEntries(
    TYPES.map(({ type, title }) => [type, [title, title.replace(/ \(.*/, ''), ...(EVERYDAY_TYPES[type] ?? [])]]),
  ),
};

export const OSI_COLUMN: Column = { key: 'instrument', names: EVERYDAY_HEADINGS.instrument, kind: 'text' };

export const RESULT_COLUMN: Column = { key: 'result', kind: 'text' };

/** One column for each field that any of the types has. */
export function fieldColumns(types: readonly InstructionType[]): Column[] {
  const columns = new Map<string, Column>();
  for (const column of types.flatMap((type) => TYPE_DESCRIPTORS[type].fields.map(columnOf))) {
    const choices = column.choices && { ...columns.get(column.key)?.choices, ...column.choices };
    columns.set(column.key, { ...column, choices });
  }
  return [...columns.values()];
}
