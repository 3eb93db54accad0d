import { expect } from 'vitest';
import { desk, on, positionRows } from '../options/desk.js';
import { button, drop, shown, withBrowser } from './browser.js';

const { browserTest, openConsole } = withBrowser();

const IN = 'XYZ call 40';

browserTest(
  'what is given up is shown to whoever submits, approves or plans, and a viewer can change nothing',
  async () => {
    const api = await desk({ approval: { rules: [{ minDollars: 100_000 }] } });
    await api.price({ XYZ: '50' });
    const page = await openConsole(api);
    const [main, dialog] = [page.getByRole('main'), page.getByRole('dialog')];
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
    await shown(viewer.getByRole('group', { name: 'Worksheet' })).toContain('Undecided');
    expect(await viewer.getByRole('main').getByRole('button').count()).toBe(0);
  },
);
