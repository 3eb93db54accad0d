import { catalogue } from '#libs/base/findings';

export const findings = catalogue('Positions and prices', {
  'no-position': 'The account holds nothing of the series that the instruction could act on.',
  'exceeds-position': "The instruction is for more than is available, counting the day's other live instructions.",
  'european-exercise': 'An exercise notice before expiry, on a series that can be exercised only at expiry.',
  'void-declaration': 'A DNED on a series that is out of the money, which OCC would not exercise anyway.',
  'gives-up-value': 'A declaration abandons contracts that are worth more than the set amount.',
  'takes-loss': 'An exercise notice is out of the money, or an EED is so by more than the set amount.',
  'member-not-in-table':
    'The table given to `validate` has no positions of a member, whose instructions are therefore not checked against any.',
  'position-not-valid': "A position's quantity or multiplier is missing or out of range.",
  'position-given-twice': 'Two rows are for the same account and series.',
  'price-not-valid': 'A close is not above zero, or a symbol has two different closes.',
  'date-differs': "A row's date is not the date of the table.",
  'column-not-used': 'The table has a column that is read elsewhere, and not here.',
  'empty-table': 'The table has no rows.',
  'table-too-long': 'The table has more rows than are taken at once.',
});
