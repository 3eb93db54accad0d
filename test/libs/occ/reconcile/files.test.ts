import { describe, expect, test } from 'vitest';
import { attachBooks, readBooks, readDdsFiles } from '#libs/occ/reconcile';
import { day, loan, TUE, WED } from './ledger.js';
import { MEMBER, simulate, textOf } from './simulated.js';

describe('DDS files', () => {
  const [{ files }] = simulate({ days: 1 });
  const text = (kind) => textOf(files.find((file) => file.kind === kind));
  const positions = text('positions');
  const corrected = positions.replace(/(Typ="IMTM" Amt=")[^"]*/, '$1777');
  const file = (name, content, isCorrected = false) => ({ name, source: [Buffer.from(content)], isCorrected });
  const outcome = async (...given) => {
    const { days, findings } = await readDdsFiles(given, MEMBER);
    const isCorrected = days[0]?.positions?.some(({ mark }) => mark === '777');
    return { isCorrected, findings: findings.map(({ file, severity, code }) => `${file} ${severity} ${code}`) };
  };

  test('the same file under two names is read once', async () => {
    const [once, twice] = await Promise.all(
      [['a'], ['a', 'b']].map((names) =>
        readDdsFiles(
          names.map((name) => file(name, positions)),
          MEMBER,
        ),
      ),
    );
    expect(twice).toEqual(once);
  });

  test('two versions in two files are an error, and the same one stands in either order', async () => {
    const pair = [file('day.xml', positions), file('day-resent.xml', corrected)];
    const expected = { isCorrected: true, findings: ['day.xml error conflicting-versions'] };
    expect(await outcome(...pair)).toEqual(expected);
    expect(await outcome(...pair.toReversed())).toEqual(expected);
  });

  test('a file named as corrected settles it', async () => {
    expect(await outcome(file('a', corrected, true), file('b', positions))).toEqual({
      isCorrected: true,
      findings: ['b warning message-corrected'],
    });
  });

  test('within a file, the later message stands', async () => {
    const both = positions.replace('</Batch>', `${corrected.split('\n')[2]}\n</Batch>`);
    expect(await outcome(file('a', both))).toEqual({ isCorrected: true, findings: ['a warning message-corrected'] });
  });

  test('nothing is taken from a file that is cut short', async () => {
    const { days, findings } = await readDdsFiles(
      [file('a', text('trades')), file('b', positions.slice(0, -500))],
      MEMBER,
    );
    expect(days[0].positions).toBeUndefined();
    expect(findings).toMatchObject([{ file: 'b', severity: 'error' }]);
  });

  test('an unreadable message is an error with its line', async () => {
    const { findings } = await readDdsFiles([file('a', positions.replace(/ SetPx="[^"]*/, ' SetPx="n/a'))], MEMBER);
    expect(findings).toMatchObject([
      { file: 'a', severity: 'error', line: 3, message: expect.stringContaining('n/a') },
    ]);
  });

  test('a wrong member number does not pass for a balanced book', async () => {
    const { findings } = await readDdsFiles([file('a', positions)], '00806');
    expect(findings).toMatchObject([{ code: 'member-not-found', message: expect.stringContaining(MEMBER) }]);
  });

  test("other members' trades count towards the end-of-day message", async () => {
    const { days } = await readDdsFiles([file('a', text('trades')), file('b', text('end-of-day'))], '00141');
    expect(days[0].messageCount).toEqual({ sent: 20, received: 20 });
    expect(days[0].trades.length).toBeLessThan(20);
  });
});

describe("the firm's books", () => {
  const read = (text) => readBooks([Buffer.from(text)]);
  const json =
    '{"account":{"type":"F","subAccount":"MGS"},"counterparty":"0549","cusip":"037833100","direction":"borrow","quantity":4000,"value":130000.50}';
  const line = {
    accountType: 'F',
    subAccount: 'MGS',
    counterparty: '0549',
    cusip: '037833100',
    direction: 'borrow',
    quantity: 4000,
    value: '130000.5',
  };

  test.each([
    ['JSON', `[${json}]`],
    ['JSON Lines', `${json}\n`],
    [
      'a saved spreadsheet',
      'Account Type,Sub-account,Contra,CUSIP,Side,Shares,Contract value\r\nFirm,mgs,549,37833100,B,"4,000","$130,000.50"\r\n',
    ],
  ])('are read from %s', async (_, text) =>
    expect(await read(text)).toEqual({ lines: [line], findings: [], doubtfulCusips: [] }),
  );

  test('each bad cell is named', async () => {
    const { findings } = await read('account.type,counterparty,cusip,direction,quantity\nF,Acme,IBM,loan,-5\n');
    expect(findings.map(({ path, row }) => `${path} ${row}`)).toEqual(['counterparty 2', 'cusip 2', 'quantity 2']);
  });

  test('without a date they are for the last positions; with one that has none, they are not passed over', () => {
    const days = [day(WED, [loan(1, 1)]), day(TUE, [loan(1, 1)])];
    expect(attachBooks(days, [line], MEMBER).days.map(({ books }) => books)).toEqual([[line], undefined]);
    for (const other of [{ businessDate: '2026-12-01' }, { member: '00141' }])
      expect(attachBooks(days, [{ ...line, ...other }], MEMBER).findings).toMatchObject([
        { code: 'books-not-compared' },
      ]);
  });
});
