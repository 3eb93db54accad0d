import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { INSTRUCTION_TYPES, TYPE_DESCRIPTORS } from '#libs/occ/instructions';
import { canonical, sample } from '../support/instructions.js';
import { startService, testClock, TODAY } from '../support/service.js';
import { workbook } from '../support/workbook.js';
import { button, drop, expectAccessible, shown, withBrowser } from './browser.js';

const { browserTest, openConsole } = withBrowser();

const field = (page, path) => page.locator(`[name="${path}"]`);

async function fillIn(page, instruction) {
  for (const { path, kind } of TYPE_DESCRIPTORS[instruction.type].fields) {
    const value = path.split('.').reduce((holder, key) => holder?.[key], instruction);
    if (value === undefined) continue;
    const how = ['choice', 'boolean'].includes(kind) ? 'selectOption' : 'fill';
    await field(page, path)[how](String(value), { force: true });
  }
}

browserTest("a spreadsheet's bad row is named, and only the rest is submitted, once confirmed", async () => {
  const service = await startService();
  const page = await openConsole(service);
  const rows = [
    ['Type', 'Member', 'Account type', 'Instrument', 'Quantity'],
    ['exercise', 417, 'C', 'XYZ 310117C00042500', 25],
    ['exercise', 417, 'C', 'XYZ 310117C00045000', 'ten'],
    ['exercise', 417, 'F', 'XYZ 310117P00040000', 1500],
  ];
  await page.goto('/uploads');
  await drop(page, 'desk.xlsx', workbook([{ name: 'Friday', rows }]));
  await shown(page.getByRole('row', { name: 'row 3' })).toMatch(/Invalid.*"ten"/);
  await expectAccessible(page);

  await button(page, 'Submit 2 valid instructions').click();
  await shown(page.getByRole('dialog')).toMatch(/2 × Exercise notice.*irrevocable.*leaves out 1 invalid row/);
  await expectAccessible(page);
  expect(await service.all('/v1/instructions')).toEqual([]);

  await button(page, 'Submit').click();
  await shown(page.getByRole('main')).toMatch(/Upload 1 .*Partly taken/);
  expect((await service.all('/v1/instructions')).map(({ instruction }) => instruction.quantity)).toEqual([1500, 25]);
});

browserTest('the expiry planner shows what is given up, and submits its declarations only when told to', async () => {
  const service = await startService();
  const page = await openConsole(service);
  await page.goto('/expiry');
  const [template] = await Promise.all([page.waitForEvent('download'), button(page, 'Download a template').click()]);
  await drop(page, 'expiring.csv', `${readFileSync(await template.path())}417,C,XYZ,call,${TODAY},40,100,41.25,60\n`);
  await shown(page.getByRole('group', { name: 'Positions' })).toContain('Do not exercise 40 5,000.00');

  await button(page, 'Submit 1 instruction').click();
  expect(await service.all('/v1/instructions')).toEqual([]);
  await button(page, 'Submit').click();
  await page.waitForURL('/uploads/1');
  expect(await service.all('/v1/instructions')).toMatchObject([
    { type: 'do-not-exercise', instruction: { quantity: 40 } },
  ]);
});

browserTest('the form of each of the 13 types submits just what was typed', async () => {
  const service = await startService();
  const page = await openConsole(service);
  await page.goto('/instructions/new');
  for (const type of INSTRUCTION_TYPES) {
    const instruction = canonical(sample(type));
    await page.getByRole('link', { name: 'New instruction' }).click();
    await page.getByRole('link', { name: TYPE_DESCRIPTORS[type].title, exact: true }).click();
    await fillIn(page, instruction);
    await button(page, 'Review and submit').click();
    await button(page, 'Submit').click();
    await page.waitForURL(/instructions\/\d+/);
    expect((await service.get(`/v1${new URL(page.url()).pathname}`)).body.instruction).toEqual(instruction);
  }
});

browserTest('an exercise is explained first, and goes once despite a lost answer and a double click', async () => {
  const service = await startService({ calendar: { cutOffs: { exercise: '19:00' } } }, testClock(TODAY, '19:05'));
  const page = await openConsole(service, { expectedErrors: [/ERR_FAILED/] });
  await page.goto('/instructions/new?type=exercise');
  await fillIn(page, { ...canonical(sample('exercise')), quantity: '2.5' });
  await expect
    .poll(() => field(page, 'quantity').evaluate((input) => input.ariaDescribedByElements?.[0].textContent))
    .toContain('Give a whole number');
  await expectAccessible(page);
  await field(page, 'quantity').fill('25');
  await page.getByLabel('Reason for sending late').fill('OCC granted an extension');
  await shown(page.getByRole('region', { name: 'Preview' })).toContain('<Qty Typ="EX" Long="25"/>');
  await button(page, 'Review and submit').click();
  await shown(page.getByRole('dialog')).toMatch(/Exercises 25 XYZ .* irrevocable/);

  const keys = [];
  await page.route(/v1\/instructions\?lateReason/, async (route) => {
    keys.push(route.request().headers()['idempotency-key']);
    const response = await route.fetch();
    await (keys.length === 1 ? route.abort() : route.fulfill({ response }));
  });
  await button(page, 'Submit').click();
  await shown(page.getByRole('alert')).toContain('It may have gone through');
  await button(page, 'Submit').evaluate((submit) => [submit.click(), submit.click()]);
  await page.waitForURL('/instructions/1');
  expect(keys).toEqual([keys[0], keys[0]]);
  expect(await service.all('/v1/instructions')).toMatchObject([{ lateReason: 'OCC granted an extension' }]);
});

browserTest("the form reads what is typed as a table's cell is read", async () => {
  const service = await startService();
  const page = await openConsole(service);
  await page.goto('/instructions/new?type=cmta-transfer');
  const transfer = canonical(sample('cmta-transfer'));
  const instrument = { symbol: 'aapl', kind: 'call', contractDate: '11527', strike: '$65.00' };
  await fillIn(page, { ...transfer, instrument, quantity: '1,200', exchange: 'cboe' });
  await shown(page.getByRole('region', { name: 'Preview' })).toContain('can be 2027-01-15 without its first zero');

  await field(page, 'instrument.contractDate').fill('1/15/2027');
  await button(page, 'Review and submit').click();
  await shown(page.getByRole('dialog')).toContain('1,200 AAPL 2027-01-15 65 calls');
  await button(page, 'Submit').click();
  await page.waitForURL('/instructions/1');
  expect((await service.get('/v1/instructions/1')).body.instruction).toEqual({
    ...transfer,
    instrument: { symbol: 'AAPL', kind: 'call', contractDate: '2027-01-15', strike: '65' },
    quantity: 1200,
    exchange: 'XCBO',
  });
});
