import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { dayOfInstructions } from '#cli/demo/instructions';
import { startDemo } from '#cli/demo/run';
import { Calendar } from '#libs/base/calendar';
import { checkInstruction, INSTRUCTION_TYPES } from '#libs/occ/instructions';
import { client } from '../support/api.js';
import { clearpost } from '../support/command.js';
import { scratchFolder } from '../support/scratch.js';

test('late on Christmas Day, the demo has a believable business day in it', async () => {
  const demo = await startDemo(scratchFolder(), { host: '127.0.0.1', port: 0 }, new Date('2026-12-26T05:30:00Z'));
  onTestFinished(demo.stop);
  const api = client(demo.url, demo.adminKey);
  const instructions = await api.all('/v1/instructions?businessDate=2026-12-28');
  expect(new Set(instructions.map(({ type }) => type))).toEqual(new Set(INSTRUCTION_TYPES));
  expect(new Set(instructions.map(({ status }) => status))).toEqual(
    new Set(['accepted', 'rejected', 'pending-contra', 'pending-approval']),
  );
  expect(await api.all('/v1/rejects?status=open')).toHaveLength(3);
  expect(await api.all('/v1/give-ups?status=waiting')).toHaveLength(2);
  expect(await api.all('/v1/fills/proposals')).not.toEqual([]);
  const breaks = await api.all('/v1/stock-loan/breaks');
  expect(breaks.map(({ kind }) => kind).sort()).toEqual(['carry-over', 'mark', 'quantity']);
  expect(await api.all('/v1/acknowledgements?status=unmatched')).toHaveLength(1);
  const positionsNow = await api.all('/v1/stock-loan/intraday-positions');
  expect(positionsNow.some(({ traded }) => traded)).toBe(true);
  expect(positionsNow.filter(({ quantity }) => quantity < 0)).toEqual([]);

  expect(await api.get('/v1/expiries/2026-12-28')).toMatchObject({
    body: {
      verdict: 'not-as-wanted',
      totals: {
        positions: 17,
        undecided: 7,
        asWanted: 8,
        needsDeclaration: 2,
        changed: 1,
        conflict: 0,
        unknown: 1,
        assignmentRisks: 2,
      },
      members: [{ source: 'firm', positionsDate: '2026-12-28' }],
    },
  });
  expect(await api.all('/v1/positions?differs=true')).toMatchObject([{ instrument: { symbol: 'NVDA' }, long: 45 }]);
  const warnings = instructions.flatMap(({ findings }) => findings.map(({ code }) => code));
  expect(warnings.filter((code) => code.endsWith('-position'))).toEqual(['exceeds-position']);
});

test("the demo's instructions are valid on every business day of a year", () => {
  const calendar = new Calendar();
  for (let businessDate = '2027-01-04'; businessDate < '2028'; businessDate = calendar.next(businessDate)) {
    const { morning, midday, afterTheClose } = dayOfInstructions(businessDate);
    expect(
      [...morning, ...midday, ...afterTheClose].flatMap((one) => checkInstruction(one, { businessDate }).findings),
    ).toEqual([]);
  }
});

test('the demo never empties a folder that it did not make', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'precious'), '');
  expect(await clearpost(['demo', '--folder', folder])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('other than a demo'),
  });
});
