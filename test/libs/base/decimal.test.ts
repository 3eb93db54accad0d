import { expect, test } from 'vitest';
import { canonicalDecimal, Decimal } from '#libs/base/decimal';

test.each([
  ['030.50', '30.5'],
  ['0000300', '300'],
  ['.5', '0.5'],
  ['-0.00', '0'],
  ['-4000.0', '-4000'],
  ['99999.999999999', '99999.999999999'],
  ['', undefined],
  ['.', undefined],
  ['1e3', undefined],
  ['1,500', undefined],
])('%j is spelled %j', (text, expected) => expect(canonicalDecimal(text)).toBe(expected));

test('very small and very large amounts print without an exponent', () => {
  expect(new Decimal('0.000000001').toString()).toBe('0.000000001');
  expect(new Decimal('999999999999.99').times('999999999999').toString()).toBe('999999999998990000000000.01');
});
