import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '#libs/base/findings';
import { isSeriesDownload, nearestSeries, readSeries, standingOn } from '#libs/occ/series';
import { clearpost } from '../../../support/command.js';
import { damaged, FUZZ_TIMES } from '../../../support/damage.js';

const ADD = `CBOEA12/18/26${'EXAMPLE HOLDINGS'.padEnd(30)}XYZ   Jan15202700030500C P 12/21/26`;
const DELETE = `C2  D12/18/26${' '.repeat(30)}2XYZ  Aug062027000075    P `;

async function read(...chunks) {
  const lines = [];
  for await (const line of readSeries(chunks.map((chunk) => Buffer.from(chunk)))) lines.push(line);
  return { changes: lines.flatMap((line) => line.changes), findings: lines.flatMap((line) => line.findings) };
}

describe('the series download', () => {
  it('gives a call and a put for an add that names both', async () => {
    const change = {
      exchange: 'CBOE',
      action: 'add',
      activityDate: '2026-12-18',
      effectiveDate: '2026-12-21',
      name: 'EXAMPLE HOLDINGS',
      symbol: 'XYZ',
      contractDate: '2027-01-15',
      strike: '30.5',
    };
    expect(await read(ADD)).toEqual({
      changes: [
        { ...change, kind: 'call' },
        { ...change, kind: 'put' },
      ],
      findings: [],
    });
  });

  it('is printed by parse, a change to a line', async () => {
    const { code, stdout } = await clearpost(['parse', '-'], { input: `${ADD}\n${DELETE}\n` });
    const printed = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect([code, printed.map(({ type, action }) => `${type} ${action}`)]).toEqual([
      0,
      ['series-change add', 'series-change add', 'series-change delete'],
    ]);
  });

  it('reads a delete, which has no name or date and pads its strike with spaces', async () => {
    expect((await read(DELETE)).changes).toMatchObject([
      { exchange: 'C2', action: 'delete', symbol: '2XYZ', kind: 'put', strike: '7.5', effectiveDate: '2026-12-18' },
    ]);
  });

  it('reads a modification, a name that runs into the symbol, and a future', async () => {
    const { changes } = await read(`CFE M12/18/26${'N'.repeat(30)}VX    JAN20202700000000    12/21/26`);
    expect(changes).toMatchObject([{ action: 'modify', symbol: 'VX', kind: 'future', strike: undefined }]);
  });

  it('reads the same however it was saved or cut into chunks', async () => {
    const clean = await read(`${ADD}\n${DELETE}\n`);
    expect(await read(...`${ADD}\r\n\r\n${DELETE.trimEnd()}\r`)).toEqual(clean);
    expect(await read(Buffer.from(`\ufeff${ADD}\r${DELETE}`, 'utf16le'))).toEqual(clean);
  });

  it('takes "No record(s) found" for no changes, and an empty file for a failure', async () => {
    expect(await read('No record(s) found\r\n')).toEqual({ changes: [], findings: [] });
    await expect(read('\n')).rejects.toThrow('The file is empty');
  });

  it('names the line and column of a bad field, and reads on', async () => {
    const { changes, findings } = await read(
      `${ADD.replace('Jan15', 'Feb30')}\r\n${ADD.slice(0, 62)}\n${ADD}${ADD}\n${DELETE}`,
    );
    expect(findings).toMatchObject([
      { line: 1, column: 50, path: 'contractDate' },
      { line: 2, path: 'kind' },
      { line: 3, column: 79 },
    ]);
    expect(changes).toHaveLength(1);
  });

  it('gives up on a file that is something else', async () => {
    await expect(read('x'.repeat(200_000))).rejects.toThrow('longer than 1000');
    await expect(read('x\n'.repeat(2000))).rejects.toThrow('More than 1000 lines');
  });

  it('is recognised by its first bytes', () => {
    const heads = [ADD, `\ufeff${DELETE}`, 'No record(s) found', '<FIXML>', 'type,member', ''];
    expect(heads.map((head) => isSeriesDownload(Buffer.from(head)))).toEqual([true, true, true, false, false, false]);
  });

  it('gives sound changes or a finding for each line, however damaged', () =>
    fc.assert(
      fc.asyncProperty(damaged(`${ADD}\r\n${DELETE}\n${ADD}`, [...' \r\n\0-.9', '        ']), async (text) => {
        try {
          for await (const { changes, findings } of readSeries([Buffer.from(text)])) {
            expect(changes.length > 0).toBe(findings.length === 0);
            for (const { strike = '0', contractDate } of changes)
              expect(`${strike} ${contractDate}`).toMatch(/^\d+(\.\d+)? \d{4}-\d\d-\d\d$/);
          }
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      }),
      { numRuns: 1000 * FUZZ_TIMES },
    ));
});

describe("a series' standing on 10 March", () => {
  const day = (number) => `2027-03-${String(number).padStart(2, '0')}`;
  const change =
    (action) =>
    (exchange, activity, effective = activity) => ({
      exchange,
      action,
      activityDate: day(activity),
      effectiveDate: day(effective),
    });
  const [add, remove] = [change('add'), change('delete')];

  it.each([
    ['is unknown without a change', [], { status: 'unknown' }],
    [
      'is listed while one exchange lists it',
      [add('BOX', 1), add('ISE', 1), remove('BOX', 5)],
      { status: 'listed', exchanges: ['ISE'] },
    ],
    [
      'is delisted once the last has dropped it',
      [add('BOX', 1), remove('BOX', 5), remove('ISE', 7)],
      { status: 'delisted', since: day(7), exchanges: ['BOX', 'ISE'] },
    ],
    [
      'is listed again after a new add',
      [add('BOX', 1), remove('BOX', 5), add('BOX', 6)],
      { status: 'listed', exchanges: ['BOX'] },
    ],
    [
      'is listed if added and deleted on one day',
      [add('BOX', 5), remove('BOX', 5)],
      { status: 'listed', exchanges: ['BOX'] },
    ],
    ['is listed until a delisting takes effect', [remove('BOX', 5, 12)], { status: 'listed', exchanges: ['BOX'] }],
    [
      'is not yet listed before its listing date',
      [add('BOX', 9, 12), add('ISE', 9, 11)],
      { status: 'not-yet-listed', from: day(11) },
    ],
    [
      'is delisted if withdrawn before its listing date',
      [add('BOX', 1, 8), remove('BOX', 3)],
      { status: 'delisted', since: day(3), exchanges: ['BOX'] },
    ],
  ])('%s, in whatever order the files came', (_, changes, standing) => {
    const twice = [...changes, ...changes];
    fc.assert(
      fc.property(
        fc.shuffledSubarray(twice, { minLength: twice.length }),
        (shuffled) => void expect(standingOn(day(10), shuffled)).toEqual(standing),
      ),
      { numRuns: 20 },
    );
  });
});

describe('the nearest series', () => {
  const call = (contractDate, strike) => ({ symbol: 'XYZ', kind: 'call', contractDate, strike });
  const listed = [
    ...['5', '27.5', '30', '32.5', '100'].map((strike) => call('2027-01-15', strike)),
    call('2027-02-19', '31'),
    { ...call('2027-01-15', '31.5'), kind: 'put' },
  ];

  it('are other strikes on the date, and other dates for the strike', () => {
    expect(nearestSeries(call('2027-01-15', '31'), listed)).toEqual({
      strikes: ['27.5', '30', '32.5'],
      contractDates: ['2027-02-19'],
    });
  });

  it('are any dates where strike and date are both off', () => {
    expect(nearestSeries(call('2027-01-16', '77'), listed)).toEqual({
      strikes: [],
      contractDates: ['2027-01-15', '2027-02-19'],
    });
  });
});
