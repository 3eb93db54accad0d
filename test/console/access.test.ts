import { expect } from 'vitest';
import { sample } from '../support/instructions.js';
import { startService } from '../support/service.js';
import { button, expectAccessible, shown, withBrowser } from './browser.js';

const { browserTest, openConsole } = withBrowser();

const FOUR_EYES = { approval: { rules: [{ type: 'exercise' }] } };

browserTest('a person added by an admin follows a link, signs in, and approves, all by keyboard', async () => {
  const service = await startService(FOUR_EYES);
  await service.post('/v1/instructions', sample('exercise'));
  const admin = await openConsole(service);
  await admin.goto('/admin/people');
  await button(admin, 'Add a person').click();
  await admin.getByLabel('Name').fill('night-desk');
  await admin.getByLabel('Role').selectOption('approver');
  await button(admin, 'Add').click();
  const temporary = await admin.locator('code').innerText();

  const page = await openConsole(service, { key: null, expectedErrors: [/401/] });
  const type = async (...entries) => {
    for (const [index, entry] of entries.entries()) {
      await page.keyboard.insertText(entry);
      await page.keyboard.press(index < entries.length - 1 ? 'Tab' : 'Enter');
    }
  };
  await page.goto('/instructions/1');
  await expectAccessible(page);
  await type('night-desk', 'a wrong guess');
  await page.getByRole('alert').waitFor();
  await page.keyboard.press('ControlOrMeta+a');
  await type(temporary);
  await page.getByLabel('Current password').waitFor();
  await type(temporary, 'tall pines by the lake', 'tall pines by the lake');

  await button(page, 'Approve').press('Enter');
  await page.locator('[name=reason]:focus').waitFor();
  await type('Checked with the desk');
  await shown(page.getByRole('region', { name: 'Timeline' })).toMatch(/Queued person:night-desk Checked with the desk/);

  // First, since the page's own refresh may learn of the change and take the link away.
  await page.getByRole('link', { name: 'Batches' }).focus();
  await service.post('/v1/people/1/disable');
  await page.keyboard.press('Enter');
  await shown(page.getByRole('main')).toContain('Sign in to Clearpost');
});

browserTest('each role is shown only what it may do, and nobody may approve their own', async () => {
  const service = await startService(FOUR_EYES);
  await service.post('/v1/instructions', sample('exercise'));
  async function offeredTo(role) {
    const key = role && (await service.post('/v1/keys', { name: role, role })).body.key;
    const page = await openConsole(service, { key });
    await page.goto('/instructions/1');
    await page.getByText('Our FIXML').waitFor();
    const links = page.getByRole('navigation').getByRole('link', { name: /New instruction|Keys/ });
    return [...(await page.getByRole('main').getByRole('button').allInnerTexts()), ...(await links.allInnerTexts())];
  }
  expect(await offeredTo('viewer')).toEqual([]);
  expect(await offeredTo('approver')).toEqual(['Cancel instruction', 'Decline', 'Approve', 'New instruction']);
  expect(await offeredTo(undefined)).toEqual(['Cancel instruction', 'New instruction', 'Keys']);
});
