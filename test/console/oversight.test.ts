import { expect } from 'vitest';
import { startReceiver } from '../oversight/receiver.js';
import { startService } from '../support/service.js';
import { button, confirmWith, expectAccessible, shown, withBrowser } from './browser.js';

const { browserTest, openConsole } = withBrowser();

browserTest("an admin runs the doctor, tests a channel, and follows a notice's link", async () => {
  const slack = await startReceiver();
  const notifications = { gatherSeconds: 0, channels: [{ name: 'desk', type: 'slack', url: slack.url }] };
  const api = await startService({ publicUrl: 'http://clearpost.example', notifications });
  const page = await openConsole(api);
  const main = page.getByRole('main');

  await page.goto('/admin/doctor');
  await button(page, 'Run the checks').click();
  await shown(main).toMatch(/0 errors and \d+ warnings.*There is no cut-off.*calendar\.cutOffs/);
  await expectAccessible(page);

  await page.goto('/admin/notices');
  slack.answer = (response) => void response.writeHead(404).end();
  await button(main, 'Test').click();
  const dialog = page.getByRole('dialog');
  await button(dialog, 'Test').click();
  await shown(dialog).toContain('It answered 404.');
  slack.answer = (response) => void response.end();
  await button(dialog, 'Test').click();
  await shown(page.locator('body')).toContain('The channel took the test notice.');

  await api.post('/v1/dds/files', 'no DDS file');
  await api.sweep('notices-desk');
  await page.goto(/clearpost\.example(\/exceptions\/\d+)/.exec(slack.requests.at(-1).body)[1]);
  await shown(main).toMatch(/Exception 1.*Open.*quarantined/i);
  await button(main, 'Dismiss').click();
  await confirmWith(page, 'Sent by mistake');
  await shown(main).toMatch(/Dismissed by.*Sent by mistake/i);
  expect(slack.requests).toHaveLength(3);
});
