import { expect } from 'vitest';
import { allocationReport, answer, ACCEPTED, exercise, office, REJECTED, sample } from '../answers/office.js';
import { button, confirmWith, expectAccessible, link, shown, tabTo, withBrowser } from './browser.js';

const { browserTest, openConsole } = withBrowser();

browserTest('a reject on Today is repaired from the original, and the day is then accounted for', async () => {
  const api = await office();
  const sent = await api.send(exercise(400, { reference: 'desk-1' }), exercise(7));
  await api.hear(...sent.map((each) => answer(each, REJECTED)));
  const page = await openConsole(api);
  const main = page.getByRole('main');
  await page.goto('/');
  await shown(main).toMatch(/Not everything is accounted for 2 open rejects/);

  await link(page.getByRole('row', { name: 'Instruction 1 ' }), 'Reject open').click();
  await shown(main).toContain('Not enough held');
  await page.getByLabel('Quantity').fill('40');
  await button(page, 'Review and submit').click();
  await shown(page.getByRole('dialog')).toMatch(/Exercises 40 .*irrevocable.* Changed From To Quantity 400 40 Go back/);
  await expectAccessible(page);
  await button(page, 'Submit').click();
  await page.waitForURL('/instructions/3');
  const repair = await api.instruction({ id: 3 });
  expect(repair.repairOf).toBe('1');
  expect(repair.instruction).toEqual({ ...sent[0].instruction, reference: undefined, quantity: 40 });

  await link(page.getByRole('region', { name: 'Record' }), '1').click();
  await shown(page.getByRole('region', { name: "OCC's answer" })).toContain('RejTxt="Not enough held"');
  await link(page, 'Rejects').click();
  await button(page, 'Close unrepaired').click();
  await confirmWith(page, 'Sold instead');
  expect(await api.statuses('rejects')).toEqual(['repaired', 'closed']);

  await link(page, 'Today').click();
  await shown(main).toMatch(/Not everything is accounted for 1 unfinished instruction /);
  await api.deliver();
  await api.hear(answer(repair, ACCEPTED));
  await shown(main).toContain('Every instruction is accounted for');
});

browserTest('a give-up is claimed by keyboard alone, and another is refused, each after plain words', async () => {
  const api = await office();
  await api.hear(allocationReport({ Stat: '3' }), allocationReport({ Stat: '3', ID: 'G2', Qty: '3' }));
  const page = await openConsole(api);
  const dialog = page.getByRole('dialog');
  const { keyboard } = page;
  await page.goto('/');
  await tabTo(page, link(page, 'Skip to the page'));
  await keyboard.press('Enter');
  await tabTo(page, link(page.getByRole('row', { name: 'G1' }), 'Give-up waiting'));
  await keyboard.press('Enter');
  await tabTo(page, button(page, 'Claim'));
  await keyboard.press('Enter');
  await shown(dialog).toMatch(
    /Member 00123 takes over a purchase of 10 AVP 2027-01-15 30 puts at 1\.25 from member 00456.*irrevocable/,
  );
  await expectAccessible(page);
  await page.locator('[name=type]:focus').waitFor();
  await keyboard.press('ArrowDown');
  await tabTo(page, page.getByLabel('Sub-account'));
  await keyboard.type('DSK7\n');
  await shown(page.getByRole('main')).toContain('Responded');

  await link(page, 'Give-ups').click();
  await button(page, 'Refuse').click();
  await shown(dialog).toMatch(/does not take a purchase of 3 AVP .* It stays with member 00456/);
  await button(dialog, 'Refuse').click();
  await dialog.waitFor({ state: 'detached' });
  expect((await api.all('/v1/instructions')).map(({ instruction }) => instruction)).toMatchObject([
    { allocationId: 'G2', decision: 'reject', quantity: 3 },
    { allocationId: 'G1', decision: 'claim', quantity: 10, account: { type: 'F', subAccount: 'DSK7' } },
  ]);
});

browserTest('an ambiguous answer is matched, strays are dismissed, and silence is settled by hand', async () => {
  const api = await office();
  const [, second, notice] = await api.send(...['A', 'B'].map((remarks) => sample('spread', { remarks })), exercise());
  await api.hear(answer(second, { ...REJECTED, Txt: undefined }));
  const strays = Array.from({ length: 11 }, (_, index) => answer(notice, ACCEPTED).replace('AVP', `K${index}`));
  await api.hear(...strays);
  const page = await openConsole(api);
  await page.goto('/exceptions');
  await link(page, 'Answer ambiguous').click();
  await button(page.getByRole('row').filter({ has: link(page, second.id) }), 'Match').click();
  await confirmWith(page, 'OCC says it is the second');
  expect(await api.statuses()).toEqual(['sent', 'rejected', 'sent']);

  await link(page, 'Exceptions').click();
  await link(page, 'Answer unmatched').click();
  await button(page, "Dismiss the file's unmatched").click();
  await confirmWith(page, 'Keyed in at OCC');
  expect(await api.statuses('acknowledgements')).toEqual(['matched', ...strays.map(() => 'dismissed')]);

  for (const [path, outcome] of [
    ['/instructions/1', 'Cancelled at OCC'],
    ['/batches/1', 'Accepted'],
  ]) {
    await page.goto(path);
    await button(page, 'Record outcome').click();
    await page.getByRole('radio', { name: outcome }).check();
    await confirmWith(page, 'By telephone');
  }
  expect(await api.statuses()).toEqual(['cancelled', 'rejected', 'accepted']);
});
