import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { money } from '../../apps/console/src/format/numbers.js';
import { simulate } from '../libs/occ/reconcile/simulated.js';
import { filesOf, startLedger } from '../stock-loan/served.js';
import { button, confirmWith, drop, expectAccessible, link, shown, withBrowser } from './browser.js';

const { browserTest, openConsole } = withBrowser();

const grouped = (number) => Number(number).toLocaleString('en-US');

browserTest(
  "a break is followed from Today down to OCC's message, exported, explained, and its day is charted",
  async () => {
    const ledger = await startLedger();
    await ledger.receive(...filesOf(...simulate({ days: 2, faults: [{ kind: 'quantity', day: 1 }] })));
    const [{ cusip, expected, actual, ageDays }] = await ledger.breaks();
    const page = await openConsole(ledger);
    await page.goto('/');
    await link(page, 'Stock-loan breaks').click();
    await shown(page.getByRole('row', { name: cusip })).toMatch(
      new RegExp(`Open 2026-11-24 ${ageDays} days .* ${grouped(expected)} ${grouped(actual)}`),
    );
    const [csv] = await Promise.all([page.waitForEvent('download'), link(page, 'Export CSV').click()]);
    expect(
      readFileSync(await csv.path(), 'utf8')
        .trim()
        .split('\n'),
    ).toEqual([expect.any(String), expect.stringContaining(cusip)]);

    await link(page, 'Quantity').click();
    const end = page.getByRole('row', { name: "OCC's end of day" });
    await end.locator('summary').press('Enter');
    await shown(end).toMatch(
      new RegExp(`${grouped(Math.abs(actual - expected))} unexplained .*<PosRpt .*ID="${cusip}"`),
    );
    await button(page, 'Explain').click();
    await expectAccessible(page);
    await confirmWith(page, 'OCC booked a return late');
    await shown(page.getByRole('main')).toContain('Explained by key:admin: OCC booked a return late');
    expect(await ledger.exceptions()).toEqual([]);

    const [last] = await ledger.all('/v1/stock-loan/history');
    await link(page, 'Balance').click();
    await page.getByLabel('Value on loan and borrowed, by day').press('ArrowRight');
    await shown(page.getByRole('region', { name: 'Value and daily marks' })).toContain(
      `On loan: ${money(last.loanValue)}`,
    );
  },
);

browserTest('books that differ give breaks, and none is explained on figures that have since changed', async () => {
  const ledger = await startLedger();
  const [day] = simulate({ days: 1 });
  await ledger.receive(...day.files);
  const booksOutBy = (shares) =>
    JSON.stringify(day.books().map((line, index) => ({ ...line, quantity: line.quantity + (index < 2 ? shares : 0) })));
  const page = await openConsole(ledger, { expectedErrors: [/409/] });
  await page.goto('/stock-loan/books');
  await button(page, 'Upload books').click();
  await drop(page, 'desk.json', booksOutBy(100));
  await shown(page.getByRole('dialog')).toContain(`desk.json is stored, with ${day.books().length} lines`);
  await ledger.balance();

  async function explainBoth() {
    await page.goto('/stock-loan/breaks');
    for (const row of [0, 1]) await page.getByRole('checkbox').nth(row).check();
    await button(page, 'Explain 2 breaks').click();
  }
  await explainBoth();
  await ledger.post('/v1/stock-loan/books', booksOutBy(9000));
  await ledger.balance();
  await page.getByLabel('Reason').fill('Odd lots');
  await button(page, 'Explain').click();
  await page.getByRole('dialog').getByRole('alert').waitFor();
  expect(await ledger.breaks('status=open')).toHaveLength(2);

  await explainBoth();
  await confirmWith(page, 'Booked twice by the desk');
  expect(await ledger.breaks('status=explained')).toHaveLength(2);
});
