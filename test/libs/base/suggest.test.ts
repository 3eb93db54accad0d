import { expect, test } from 'vitest';
import { suggest } from '#libs/base/findings';

test.each([
  ['strkpx', 'StrkPx'],
  ['CIOrdId', 'ClOrdID'],
  ['Instrmnt', 'Instrmt'],
  ['Colour', undefined],
])('%s suggests %s', (name, expected) => expect(suggest(name, ['Instrmt', 'ClOrdID', 'StrkPx'])).toBe(expected));
