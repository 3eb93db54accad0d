import { readFileSync } from 'node:fs';
import { expect, onTestFinished } from 'vitest';
import { startSimulator } from '#simulator/index';
import { desk, EXPIRY, nameOf, positionRows } from '../options/desk.js';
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
  // Its session would lapse overnight.
  await page.close();
  api.clock.set('2026-12-22', '07:00');
  await hearFromOcc();
  const morning = await openConsole(api);
  const after = partsOf(morning);
  await morning.goto('/expiries');
  await shown(after.heading).toContain("OCC's reports differ from the worksheet on 1 position");
  await shown(morning.getByRole('group', { name: 'Differences' })).toContain('OCC assigned 2 of 5 short');
  await shown(after.row(IN)).toMatch(/As wanted 24$/);
  expect(await after.grid.getByRole('button').count()).toBe(0);
  await expectAccessible(morning);
  const [record] = await Promise.all([morning.waitForEvent('download'), link(morning, 'Record as CSV').click()]);
  expect(
    readFileSync(await record.path(), 'utf8')
      .trim()
      .split('\n'),
  ).toHaveLength(1 + HELD.length);
});
