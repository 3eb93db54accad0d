import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sampleDay, sampleSymbols, writeDropCopy } from '#simulator/cfe/index';
import { destinationOf } from '../../apps/console/src/exceptions/destination.js';
import { ACCEPTED, allocationReport, answer, exercise, office, sample } from '../answers/office.js';
import { booksOf, simulate, textOf } from '../libs/occ/reconcile/simulated.js';
import { positionRows } from '../options/desk.js';
import { filesOf } from '../stock-loan/served.js';
import { TODAY } from '../support/service.js';
import { button, expectAccessible, link, shown, withBrowser } from './browser.js';

const { browserTest, openConsole } = withBrowser();

const matchesIn = (file, pattern) =>
  [...readFileSync(new URL(`../../${file}`, import.meta.url), 'utf8').matchAll(pattern)].map(([, found]) => found);

const ROUTES = matchesIn('apps/console/src/routes.tsx', /^ {2}'(\/.*)': /gm);

const MARKUP = '<img src=x>&amp;';
const IN_XML = '&lt;img src=x&gt;&amp;amp;';

/** Something for every page, with markup wherever a person or OCC may write. */
async function busyOffice() {
  const receivers = [{ account: { member: '00456', type: 'C' }, share: 1 }];
  const rules = [{ name: MARKUP, account: 'ALPHA-*', receivers }];
  const api = await office({ fills: { member: '00123', symbols: sampleSymbols(TODAY), rules } });
  const named = `name=${encodeURIComponent(MARKUP)}`;
  const [spread, notice] = await api.send(sample('spread', { remarks: MARKUP, reference: MARKUP }), exercise());
  await api.hear(
    answer(notice, { ...ACCEPTED, Txt: IN_XML }).replace('Long="10"', 'Long="11"'),
    answer(spread, { Stat: '2', RejTxt: IN_XML }),
    allocationReport({ Stat: '3', ID: IN_XML }),
  );
  await api.post(`/v1/uploads?${named}`, [exercise(3)]);
  await api.post('/v1/fills/files', writeDropCopy(sampleDay(TODAY)));
  await api.post('/v1/series/files', `CBOEA12/01/26${MARKUP.padEnd(30)}XYZ   Jan15202700025000C P 12/01/26\n`);
  await api.post(
    `/v1/positions/files?${named}`,
    positionRows({ 'XYZ call 50': 20, 'XYZ1 call 5': 1, 'XYZ put 50': { short: 5 } }),
  );
  await api.post('/v1/prices/files', [{ symbol: 'XYZ', close: '50.10' }]);
  await api.post('/v1/people', { name: 'night-desk', role: 'viewer' });
  await api.as('viewer');
  const days = simulate({ days: 2, positions: 6, trades: 4, faults: [{ kind: 'quantity', day: 1 }] });
  for (const file of filesOf(...days)) await api.post('/v1/dds/files', textOf(file));
  await api.post(`/v1/stock-loan/books?member=00608&${named}`, booksOf(days));
  await api.sweep('stock-loan-reconcile');
  await api.post('/v1/stock-loan/breaks/1/explain', { reason: MARKUP });
  return api;
}

const WITH_MARKUP = `/ /exceptions /instructions /instructions/:id /uploads /uploads/:id /fills /rejects /rejects/:id
  /give-ups /give-ups/:id /acknowledgements/:id /dds/messages/:id /series /stock-loan/breaks/:id /stock-loan/books
  /positions/tables`;

browserTest(
  "on every page axe finds nothing serious, nothing spills sideways, and users' text stays text",
  async () => {
    const api = await busyOffice();
    const page = await openConsole(api);
    await page.setViewportSize({ width: 1280, height: 800 });
    const main = page.getByRole('main');
    /** Without loading the console and axe again, which would take most of the test's time. */
    async function visit(address) {
      const heading = await page.getByRole('heading', { level: 1 }).elementHandle();
      await page.evaluate((to) => {
        history.pushState(null, '', to);
        dispatchEvent(new PopStateEvent('popstate'));
      }, address);
      await heading.waitForElementState('hidden');
    }
    const reached = {
      '/': () => page.goto('/'),
      '/expiries/:id': () => link(main, 'Go to the worksheet').click(),
      '/fills/allocate': () => link(main, 'Review').first().click(),
      async '/fills/allocations/:id'() {
        await button(page, 'Review and allocate').click();
        await button(page, 'Allocate').click();
      },
      '/fills/:id': () => visit(`/fills/${TODAY}-A1234B567-buy`),
      '/stock-loan/breaks': () => visit('/stock-loan/breaks?status=explained'),
      async '/stock-loan/positions/roll-forward'() {
        await visit('/stock-loan/positions');
        await main.getByRole('table').getByRole('link').first().click();
      },
    };
    const withMarkup = WITH_MARKUP.split(/\s+/);
    expect(ROUTES).toEqual(expect.arrayContaining([...withMarkup, ...Object.keys(reached)]));

    // That one only leads to the worksheet of a date.
    for (const route of ROUTES.filter((each) => each !== '/expiries')) {
      await (reached[route]?.() ?? visit(route.replace(':id', '1')));
      await page.waitForURL(({ pathname }) => new RegExp(`^${route.replace(':id', '[^/]+')}$`).test(pathname));
      await expectAccessible(page);
      if (withMarkup.includes(route)) await shown(main).toContain(MARKUP);
      const faults = await page.evaluate(() => ({
        images: document.querySelectorAll('main img').length,
        spill: document.documentElement.scrollWidth - document.documentElement.clientWidth,
      }));
      expect(faults, route).toEqual({ images: 0, spill: 0 });
    }
    expect(await api.all('/v1/instructions?type=allocation')).not.toEqual([]);
  },
);

test('an exception about many records leads to the list of just those', () => {
  const leadsTo = (kind, subject = null, subjectId = subject && '7') =>
    destinationOf({ kind, subject, subjectId, member: '00123', businessDate: TODAY });
  expect(leadsTo('reject-open', 'batch')).toBe('/rejects?batchId=7');
  expect(leadsTo('instructions-unanswered', 'batch')).toBe('/batches/7?status=sent');
  expect(leadsTo('contra-unanswered', 'batch')).toBe('/batches/7?status=pending-contra');
  expect(leadsTo('instructions-waiting')).toBe('/instructions?status=pending-approval&member=00123');
  expect(leadsTo('expiry-undecided', 'expiry-position')).toBe(
    `/expiries/${TODAY}?member=00123&concern=undecidedAtRisk`,
  );
  expect(leadsTo('expiry-positions-old', 'expiry', TODAY)).toBe(`/expiries/${TODAY}?member=00123`);
  expect(leadsTo('stock-loan-gap', 'stock-loan-day', `${TODAY}/00123`)).toBe(
    `/stock-loan?member=00123&through=${TODAY}`,
  );
});

test('every kind of exception in the runbook leads to a page', () => {
  const kinds = matchesIn('docs/reference/runbook.md', /^## (.+)/gm);
  expect(kinds).toContain('job-failing');
  for (const kind of kinds) expect(ROUTES).toContain(destinationOf({ kind }).split('?')[0]);
});
