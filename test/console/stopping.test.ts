import { expect } from 'vitest';
import { answer, exercise, office, REJECTED } from '../answers/office.js';
import { TODAY } from '../support/service.js';
import { button, confirmWith, expectAccessible, link, shown, withBrowser } from './browser.js';

const { browserTest, openConsole } = withBrowser();

browserTest('an operator pauses, cancels an upload, corrects, withdraws a file and decides what is late', async () => {
  const api = await office({ calendar: { cutOffs: { exercise: '10:05' } } });
  const tomorrows = exercise(2, { reference: 'desk-2', businessDate: '2026-12-22' });
  await api.post('/v1/uploads?name=day.json', [exercise(1), tomorrows]);
  await api.deliver();
  await api.hear(answer(await api.instruction({ id: 1 }), REJECTED));
  await api.post('/v1/rejects/1/repair', {});
  const page = await openConsole(api);
  const main = page.getByRole('main');

  await page.goto('/batches');
  await button(page, 'Pause sending').click();
  await page.getByLabel("Only this member's").fill('123');
  await confirmWith(page, 'Wrong file');
  await link(page, 'Upload').click();
  await link(page, 'day.json').click();
  await shown(main).toMatch(/Sending is paused for member 00123 .*Wrong file/);
  await button(page, 'Cancel upload').click();
  await confirmWith(page, 'Wrong file');
  await shown(main).toMatch(/Rejected 1 Cancelled 1 1 instruction had left/i);
  await expectAccessible(page);
  await button(page, 'Resume').click();
  await confirmWith(page, 'Cleared up');
  await shown(main).not.toContain('Sending is paused');

  await page.goto('/instructions/2');
  await link(page, 'Submit a correction').click();
  await page.getByLabel('Quantity').fill('20');
  await button(page, 'Review and submit').click();
  await button(page, 'Submit').click();
  await shown(main).toContain('Correction of 2');
  expect(await api.instruction({ id: 4 })).toMatchObject({ replaces: '2', reference: 'desk-2' });

  await link(page, 'DDS files').click();
  await page.getByRole('group', { name: 'DDS files' }).getByRole('link').click();
  await button(page, 'Withdraw').click();
  await confirmWith(page, 'From the test environment');
  await shown(main).toMatch(/1 thing could not be undone.*Instruction 3 takes the place of instruction 1/);
  await link(page, 'Today').click();
  await shown(main).toContain('1 undone item');

  await api.submit(exercise(5), exercise(6));
  api.clock.set(TODAY, '10:05');
  await api.sweep('urgent-batches');
  await link(page, 'Instructions').click();
  await shown(page.getByRole('row', { name: /^5 / })).toContain('Held late');
  await link(main, '5').click();
  await button(page, 'Send late').click();
  await page.getByLabel('Reason for sending late').fill('OCC agreed');
  await page.keyboard.press('Enter');
  await shown(main).toContain('Sent late because OCC agreed');
  await link(page, 'Instructions').click();
  await button(page, 'Cancel all late').click();
  await confirmWith(page, 'Keyed in at OCC');
  expect(await api.statuses()).toEqual(['sent', 'cancelled', 'pending-approval', 'queued', 'queued', 'cancelled']);
});
