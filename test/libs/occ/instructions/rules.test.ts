import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  checkInstruction,
  describeInstruction,
  formatOsi,
  INSTRUCTION_TYPES,
  parseOsi,
  TYPE_DESCRIPTORS,
} from '#libs/occ/instructions';
import { anyInstruction, canonical, sample } from '../../../support/instructions.js';

const { account, instrument: option } = sample('exercise');
const { instrument: future } = sample('allocation');

const said = (value, options = {}) =>
  checkInstruction(value, options).findings.map(({ severity, code, path }) => `${severity} ${code} ${path}`);

it.each(INSTRUCTION_TYPES)('finds nothing to say of the example %s', (type) => {
  expect(said(sample(type))).toEqual([]);
});

it.each([
  ['a quantity of nothing', 'exercise', { quantity: 0 }, 'error out-of-range quantity'],
  ['a quantity of eight digits', 'exercise', { quantity: 10_000_000 }, 'error out-of-range quantity'],
  ['part of a contract', 'exercise', { quantity: 1.5 }, 'error invalid-value quantity'],
  ['a negative quantity', 'exercise', { quantity: -1 }, 'error invalid-value quantity'],
  ['a future', 'exercise', { instrument: { ...option, kind: 'future' } }, 'error invalid-value instrument.kind'],
  [
    'a strike of six digits',
    'exercise',
    { instrument: { ...option, strike: '100000' } },
    'error out-of-range instrument.strike',
  ],
  [
    'a strike with a comma',
    'exercise',
    { instrument: { ...option, strike: '42,5' } },
    'error invalid-value instrument.strike',
  ],
  [
    'a strike left over from float arithmetic',
    'exercise',
    { instrument: { ...option, strike: 0.1 + 0.2 } },
    'error out-of-range instrument.strike',
  ],
  ['a zero strike', 'exercise', { instrument: { ...option, strike: 0 } }, 'warning zero-strike instrument.strike'],
  [
    'a lower-case symbol',
    'exercise',
    { instrument: { ...option, symbol: 'xyz' } },
    'warning unusual-symbol instrument.symbol',
  ],
  [
    'the 29th of February in a common year',
    'exercise',
    { businessDate: '2100-02-29' },
    'error invalid-date businessDate',
  ],
  ['an expired OSI symbol', 'exercise', { instrument: 'XYZ200117C00042500' }, 'warning past-contract-date instrument'],
  ['a broken OSI symbol', 'exercise', { instrument: 'XYZ310230C00042500' }, 'error invalid-value instrument'],
  ['no account', 'exercise', { account: null }, 'error missing-field account'],
  [
    'a member of six digits',
    'exercise',
    { account: { ...account, member: '100417' } },
    'error invalid-value account.member',
  ],
  [
    'a long sub-account',
    'exercise',
    { account: { ...account, subAccount: 'ABCDE' } },
    'error too-long account.subAccount',
  ],
  [
    'a padded sub-account',
    'exercise',
    { account: { ...account, subAccount: ' AB' } },
    'warning mended account.subAccount',
  ],
  ['remarks, which it has no room for', 'exercise', { remarks: 'x' }, 'error unknown-field remarks'],
  ['remarks of 26 characters', 'spread', { remarks: 'x'.repeat(26) }, 'warning remarks-cut remarks'],
  ['remarks of 25 characters outside ASCII', 'spread', { remarks: '𝄞'.repeat(25) }, 'warning non-ascii-text remarks'],
  ['a line end in the remarks', 'spread', { remarks: 'a\nb' }, 'error invalid-character remarks'],
  ['half a character in the reference', 'spread', { reference: 'a\ud800' }, 'error invalid-character reference'],
  ['a quantity of nothing', 'do-not-exercise', { quantity: 0 }, 'error out-of-range quantity'],
  [
    'all, and a quantity of nothing',
    'do-not-exercise',
    { quantity: 0, all: true },
    'warning quantity-overridden quantity',
  ],
  ['neither all nor a quantity', 'expiring-exercise', { all: false }, 'error missing-field quantity'],
  ['all as a word', 'expiring-exercise', { all: 'false' }, 'error invalid-value all'],
  ['both quantities', 'gross-position-adjustment', { shortQuantity: 1 }, 'error conflicting-fields shortQuantity'],
  ['neither quantity', 'gross-position-adjustment', { longQuantity: null }, 'error missing-field longQuantity'],
  ['an option', 'holding', { instrument: { ...future, kind: 'put' } }, 'error invalid-value instrument.kind'],
  [
    'a future with a strike',
    'position-change',
    { instrument: { ...future, strike: 5 } },
    'error conflicting-fields instrument.strike',
  ],
  [
    'an option with no strike',
    'position-change',
    { instrument: { ...option, strike: null } },
    'error missing-field instrument.strike',
  ],
  ['a price of five decimals', 'account-transfer', { price: '1.00001' }, 'error out-of-range price'],
  ['a block trade in options', 'account-transfer', { tradeType: 'block' }, 'warning futures-only tradeType'],
  [
    'one member on both sides',
    'account-transfer',
    { contraAccount: account },
    'warning same-member contraAccount.member',
  ],
  ['a trade date to come', 'account-transfer', { tradeDate: '2027-01-04' }, 'warning future-trade-date tradeDate'],
  ['an EFP in options', 'cmta-transfer', { tradeType: 'efp' }, 'error futures-only tradeType'],
  ['a rate over the cap', 'cmta-transfer', { commission: '9.991' }, 'error fee-over-cap commission'],
  [
    'a flat commission over the cap',
    'cmta-transfer',
    { commission: '50000.01', commissionBasis: 'flat' },
    'error fee-over-cap commission',
  ],
  ['a reportable fee over the cap', 'cmta-transfer', { reportableFee: '50000.01' }, 'error fee-over-cap reportableFee'],
  [
    'a reportable rate that adds up to more',
    'cmta-transfer',
    { reportableFee: 900, reportableFeeBasis: 'per-contract' },
    'error fee-over-cap reportableFee',
  ],
  ['a fee of nine digits', 'cmta-transfer', { reportableFee: '12345.6789' }, 'error out-of-range reportableFee'],
  ['a commission with no basis', 'cmta-transfer', { commissionBasis: null }, 'error missing-field commissionBasis'],
  ['a basis with no commission', 'cmta-transfer', { commission: null }, 'error missing-field commission'],
  ['a newer exchange', 'cmta-transfer', { exchange: 'XMIO' }, 'warning unlisted-exchange exchange'],
  ['an unknown exchange', 'cmta-transfer', { exchange: 'QQQQ' }, 'error unknown-exchange exchange'],
  ['an EFP in options', 'position-adjustment', { tradeType: 'efp' }, 'error futures-only tradeType'],
  ['a second member', 'position-adjustment', { contraAccount: account }, 'error unknown-field contraAccount.member'],
  ['a CTI code on an option', 'trade-update', { instrument: option }, 'warning futures-only ctiCode'],
  ['an id as a number', 'allocation', { allocationId: 731 }, 'error invalid-value allocationId'],
  ['no decision', 'allocation-response', { decision: undefined }, 'error missing-field decision'],
])('%s in the %s has its one finding', (_, type, changes, finding) => {
  const { instruction } = checkInstruction(sample(type, changes));
  expect(said(sample(type, changes))).toEqual([finding]);
  expect(!!instruction).toBe(finding.startsWith('warning'));
});

it.each([
  ['expiring-exercise', { all: false, quantity: 0 }],
  ['position-change', { quantity: 0 }],
  ['holding', { quantity: 0, instrument: { ...future, strike: null }, price: null }],
  ['spread', { remarks: 'Société'.padEnd(25), reference: 'Сова' }],
  ['cmta-transfer', { price: '9999.999999', commission: '9.99', reportableFee: 50_000 }],
  ['allocation', { account: { ...account, subAccount: 'x'.repeat(15) } }],
  ['allocation-response', { account: { ...account, subAccount: 'ABCDE', customerAccount: '01234' } }],
])('lets the %s have %j', (type, changes) => {
  expect(said(sample(type, changes))).toEqual([]);
});

describe('a check', () => {
  it('reports everything at once, and suggests what was meant', () => {
    const { findings } = checkInstruction(
      sample('exercise', { quantity: undefined, Quantity: 1, account: { member: 'x' } }),
    );
    expect(findings.map(({ path }) => path)).toEqual(['Quantity', 'account.member', 'account.type', 'quantity']);
    expect(findings[0].message).toContain('Did you mean "quantity"?');
  });

  it('gives equal instructions equal JSON', () => {
    const loose = {
      remarks: null,
      quantity: '040',
      instrument: 'XYZ310117C00042500',
      account: { type: 'C', subAccount: '', member: 417 },
      businessDate: '2026-12-21',
      type: 'spread',
    };
    expect(JSON.stringify(canonical(loose))).toBe(
      '{"type":"spread","businessDate":"2026-12-21","action":"deposit","account":{"member":"00417","type":"C"},' +
        '"instrument":{"symbol":"XYZ","kind":"call","contractDate":"2031-01-17","strike":"42.5"},"quantity":40}',
    );
  });

  it.each([
    ['0042.500000000000', '42.5'],
    [1e-7, '0.0000001'],
    [99999.999999999, '99999.999999999'],
  ])('reads strike %s as %s', (strike, expected) => {
    expect(canonical(sample('exercise', { instrument: { ...option, strike } })).instrument.strike).toBe(expected);
  });

  it('uses the default business date only where there is none', () => {
    const dateOf = (businessDate) =>
      checkInstruction(sample('exercise', { businessDate }), { businessDate: '2027-01-04' }).instruction.businessDate;
    expect([dateOf(null), dateOf('2026-12-22')]).toEqual(['2027-01-04', '2026-12-22']);
    expect(said(sample('exercise', { businessDate: null }))).toEqual(['error no-business-date businessDate']);
  });

  it("maps an exchange's acronym, and takes the firm's extra exchanges without a warning", () => {
    expect(canonical(sample('cmta-transfer', { exchange: 'PHLX' })).exchange).toBe('XPHO');
    expect(said(sample('cmta-transfer', { exchange: 'XMIO' }), { extraExchanges: ['XMIO'] })).toEqual([]);
  });

  it('can demand a quantity with all', () => {
    expect(said(sample('expiring-exercise'), { requireQuantityWithAll: true })).toEqual([
      'error missing-field quantity',
    ]);
  });

  it.each(['__proto__', 'constructor'])('treats %s as any other unknown name', (name) => {
    expect(said({ type: name })).toEqual(['error unknown-type type']);
    expect(said(sample('exercise', JSON.parse(`{"${name}":{}}`)))).toEqual([`error unknown-field ${name}`]);
  });

  it('answers any value in any field with a verdict', () => {
    const place = fc
      .constantFrom(...Object.values(TYPE_DESCRIPTORS))
      .chain(({ type, fields }) =>
        fc.tuple(fc.constant(type), fc.constantFrom(...fields.map(({ path }) => path.split('.')))),
      );
    fc.assert(
      fc.property(place, fc.jsonValue(), fc.boolean(), ([type, [key, inner]], value, deep) => {
        const given = sample(type);
        if (inner && deep && typeof given[key] === 'object') given[key][inner] = value;
        else given[key] = value;
        const { instruction, findings } = checkInstruction(given);
        expect(!instruction).toBe(findings.some(({ severity }) => severity === 'error'));
      }),
      { numRuns: 1000 },
    );
  });
});

describe('an OSI symbol', () => {
  it('is read padded or not, and written padded', () => {
    expect([parseOsi('XYZ   310117C00042500'), parseOsi('XYZ310117C00042500')]).toEqual([option, option]);
    expect(parseOsi('2XYZ1310117P00000125')).toEqual({ ...option, symbol: '2XYZ1', kind: 'put', strike: '0.125' });
    expect(formatOsi(option)).toBe('XYZ   310117C00042500');
  });

  it('is not made up for what it cannot name', () => {
    const unnamable = [future, { ...option, strike: '1.0625' }, { ...option, contractDate: '1999-01-15' }];
    expect(unnamable.map(formatOsi)).toEqual([undefined, undefined, undefined]);
  });
});

describe('a description', () => {
  it('says that an exercise is irrevocable, and a spread is not', () => {
    expect(describeInstruction(canonical(sample('exercise', { quantity: 1500 })))).toBe(
      'Exercises 1,500 XYZ 2031-01-17 42.5 calls in market-maker account DSK7 of member 00417. ' +
        'This is irrevocable: once it is sent, no message cancels it.',
    );
    expect(describeInstruction(canonical(sample('spread')))).not.toContain('irrevocable');
  });

  it('warns that a trade update clears what it leaves out', () => {
    expect(describeInstruction(canonical(sample('trade-update')))).toContain('Any field left out is cleared.');
  });

  it('has no gap, whatever is left out', () =>
    fc.assert(
      fc.property(anyInstruction(), (instruction) => {
        expect(describeInstruction(instruction)).toMatch(/^(?!.*undefined)[A-Z].*\.$/);
      }),
    ));
});
