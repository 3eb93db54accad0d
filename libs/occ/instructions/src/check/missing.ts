import type { Checking } from '../declare/declaration.js';
import type { FieldDescriptor, Value } from '../declare/field.js';
import { checkValue } from './values.js';

/** Reports a field that must be there, unless it is the business date and the caller has one for it. */
export function requireField(field: FieldDescriptor, checking: Checking, choices?: string): Value | undefined {
  const isBusinessDate = field.path === 'businessDate';
  const { businessDate } = checking.options;
  if (isBusinessDate && businessDate !== undefined) return checkValue(field, businessDate, checking);
  let fix = choices ? `Give ${choices}.` : 'It is required.';
  if (isBusinessDate) fix = 'Give one here, or one for the whole file (--business-date).';
  checking.error(
    isBusinessDate ? 'no-business-date' : 'missing-field',
    field.path,
    `${field.label} is missing. ${fix}`,
  );
  return undefined;
}
