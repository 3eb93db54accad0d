import { readFileSync } from 'node:fs';
import { expect, onTestFinished } from 'vitest';
import { startSimulator } from '#simulator/index';
import { desk, EXPIRY, nameOf, on, positionRows } from '../options/desk.js';
import { scratchFolder } from '../support/scratch.js';
import { TODAY } from '../support/service.js';
import { button, drop, expectAccessible, link, shown, withBrowser } from './browser.js';

const { browserTest, openConsole } = withBrowser();

const [DEEP, IN, NEAR, OUT, SHORT] = ['XYZ call 30', 'XYZ call 40', 'XYZ call 50', 'XYZ call 60', 'XYZ put 50'];
const HELD = positionRows({ [DEEP]: 7, [IN]: 30, [NEAR]: 20, [OUT]: 10, [SHORT]: { long: 0, short: 5 } });

const partsOf = (page) => ({
  main: page.getByRole('main'),
  dialog: page.getByRole('dialog'),
  heading: page.getByRole('region', { name: `The expiry of ${TODAY}` }),
  grid: page.getByRole('group', { name: 'Worksheet' }),
  row: (name) =>
    page
      .getByRole('group', { name: 'Worksheet' })
      .getByRole('row', { name: name.replace(/(call|put) (\d+)/, '$2 $1') }),
});

browserTest('an expiry is worked from the upload of positions to the morning after', async () => {
  const simulator = await startSimulator({ folder: scratchFolder(), openingPosition: 0, collect: 'at-once' });
  onTestFinished(() => simulator.stop());
  simulator.setUp({
    positions: HELD,
    prices: [{ symbol: 'XYZ', close: '49.99' }],
    assignments: positionRows({ [SHORT]: { quantity: 2 } }),
  });
  const { password, fingerprint } = simulator.sftp;
  const api = await desk({ ...simulator.urls(), sftp: { password, hostKeys: [fingerprint] } });
  api.clock.set(TODAY, '17:50');
  async function hearFromOcc() {
    await simulator.settle();
    await api.post('/v1/dds/pulls');
    await api.sweep('dds-pull');
    await api.match();
    await api.sweep('worksheets');
  }
  const page = await openConsole(api, { expectedErrors: [/409/] });
  const { main, dialog, heading, grid, row } = partsOf(page);
  async function handIn(what, bytes, receipt) {
    await button(page, `Hand in ${what}`).click();
    await drop(page, what, bytes);
    await shown(dialog).toContain(receipt);
    await button(dialog, 'Close').click();
  }

  await page.goto('/expiries');
  await shown(main).toContain(`No position is known to expire on ${TODAY}`);
  await handIn('positions', JSON.stringify(HELD), 'is stored, with 5 positions');
  await shown(row(IN)).toMatch(/30 ▲ Not known ▲ Not known ▲ Not known ▲ Not known ▲ Undecided/);
  await handIn('prices', 'Symbol,Close\nXYZ,50.10\n', 'is stored, with 1 price');
  await shown(row(IN)).toContain('30 50.10 Estimate 10.10 30 30 ▲ Undecided');
  await shown(heading).toMatch(/not yet sure .* by 18:30 CT 00:(40|39):/);

  // What is typed outlasts a refresh, but does not overrule what a colleague decided meanwhile.
  const contracts = row(IN).getByRole('textbox');
  await contracts.fill('25');
  const colleague = await api.as('submitter', { name: 'night-desk' });
  const decideAsColleague = async (wanted) =>
    colleague.post(`${EXPIRY}/decisions`, { decisions: [{ id: (await api.lines())[IN].id, wanted }] });
  await decideAsColleague('none');
  await row(NEAR).getByRole('button', { name: /^All/ }).click();
  await shown(row(IN)).toContain('0 key:night-desk');
  expect(await contracts.inputValue()).toBe('25');
  await contracts.press('Enter');
  await shown(page.getByRole('alert')).toContain('decided meanwhile, by key:night-desk');
  await button(page.getByRole('alert'), 'Close').click();
  await contracts.fill('25');
  await contracts.press('Enter');
  await shown(row(IN)).toContain('To declare Do not exercise 5');

  await row(OUT).getByRole('checkbox').check();
  await button(page, 'Decide 1 position').click();
  await dialog.getByLabel('Exercise none').check();
  await button(dialog, 'Decide').click();
  await button(page, 'Decide the clear ones').click();
  await button(dialog, 'Decide').click();
  await shown(row(DEEP)).toContain('As wanted');

  // OCC's own close falls on the other side of a strike.
  simulator.publish({ businessDate: TODAY, reports: ['prices'] });
  await hearFromOcc();
  await page.goto('/');
  await shown(heading).toContain('2 positions will not end as wanted');
  await link(page, 'Expiry outcome changed').click();
  await shown(grid).toContain('The close went from 50.1 to 49.99. OCC will now exercise 0, and 20 are wanted.');
  await expectAccessible(page);
  await row(NEAR).getByRole('button', { name: /^All/ }).click();
  await link(heading, '4 Long positions').click();

  // Only what was shown is queued.
  await button(page, 'Queue 2 declarations').click();
  await shown(dialog).toContain('Contracts 25 Shares concerned 2,500 Value given up $4,995.00 Loss taken $20.00');
  await expectAccessible(page);
  await decideAsColleague(24);
  await button(dialog, 'Queue 2 for OCC').click();
  await shown(dialog).toMatch(/Value given up \$5,994.00 .* Nothing was queued/);
  expect(await api.all('/v1/instructions')).toEqual([]);
  await button(dialog, 'Queue 2 for OCC').click();
  await shown(row(IN)).toContain('Do not exercise 6 ○ Queued');
  await api.deliver();
  await hearFromOcc();
  await page.reload();
  await shown(heading).toContain('Every position is going to end as wanted');

  const expired = simulator.expire({ businessDate: TODAY });
  expect(Object.fromEntries(expired.map((each) => [nameOf(each), each.exercised]))).toEqual({
    [DEEP]: 7,
    [IN]: 24,
    [NEAR]: 20,
    [OUT]: 0,
    [SHORT]: 0,
  });
  api.clock.set('2026-12-22', '01:00');
  await hearFromOcc();
  await page.goto('/expiries');
  await shown(heading).toContain("OCC's reports differ from the worksheet on 1 position");
  await shown(page.getByRole('group', { name: 'Differences' })).toContain('OCC assigned 2 of 5 short');
  await shown(row(IN)).toMatch(/As wanted 24$/);
  expect(await grid.getByRole('button').count()).toBe(0);
  await expectAccessible(page);
  const [record] = await Promise.all([page.waitForEvent('download'), link(page, 'Record as CSV').click()]);
  expect(
    readFileSync(await record.path(), 'utf8')
      .trim()
      .split('\n'),
  ).toHaveLength(1 + HELD.length);
});

browserTest(
  'what is given up is shown to whoever submits, approves or plans, and a viewer can change nothing',
  async () => {
    const api = await desk({ approval: { rules: [{ minDollars: 100_000 }] } });
    await api.price({ XYZ: '50' });
    const page = await openConsole(api);
    const { main, dialog } = partsOf(page);
    const abandon = (quantity) => on('do-not-exercise', IN, { quantity });
    await page.goto('/uploads');
    await drop(page, 'small.json', JSON.stringify([abandon(1)]));
    await shown(main).toContain("Value given up $1,000.00 Loss taken $0.00 No member's positions are known");
    expect(await main.getByRole('alert').count()).toBe(0);
    await page.reload();
    await drop(page, 'large.json', JSON.stringify([abandon(2500)]));
    await shown(main.getByRole('alert')).toContain(
      'Contracts 2,500 Shares concerned 250,000 Value given up $2,500,000.00',
    );

    await (await api.as('submitter')).post('/v1/uploads', [abandon(2500)]);
    for (const address of ['/uploads/1', '/instructions/1']) {
      await page.goto(address);
      await button(page, 'Approve').click();
      await shown(dialog).toContain('Value given up $2,500,000.00');
    }
    await shown(dialog).toContain('The positions of member 00123 are not known, so this was not checked');

    await page.goto('/expiry');
    await drop(page, 'plan.json', JSON.stringify(positionRows({ [IN]: { long: 2500, close: '50', wanted: 2500 } })));
    await shown(page.getByRole('group', { name: 'Positions' })).toContain(
      'Do not exercise 2,500 ▲ Pending approval 0 2,500 ✕ Conflict',
    );

    await api.hold({ [IN]: 2500 });
    const { key } = (await api.post('/v1/keys', { name: 'auditor', role: 'viewer' })).body;
    const viewer = await openConsole(api, { key });
    await viewer.goto('/expiries');
    await shown(partsOf(viewer).row(IN)).toContain('Undecided');
    expect(await viewer.getByRole('main').getByRole('button').count()).toBe(0);
  },
);
