import { getQueueToken } from '@nestjs/bullmq';
import { expect, test } from 'vitest';
import { SWEEPS } from '#server/platform/jobs/sweeps.service';
import { TODAY } from '../../support/service.js';
import { instruction, office } from './office.js';

const SATURDAY = '2026-12-26';
const MONDAY = '2026-12-28';

async function statusesAfter(api, sweep, date, time) {
  api.clock.set(date, time);
  await api.sweep(sweep);
  await api.deliver();
  return api.statuses('instructions');
}

test('runs are scheduled in Chicago time: regularly, at set times, and shortly before each cut-off', async () => {
  const api = await office({
    jobs: { enabled: true },
    batches: { times: ['12:00'] },
    calendar: { cutOffs: { exercise: '19:00', default: '20:30' } },
  });
  const schedules = (await api.app.get(getQueueToken(SWEEPS)).getJobSchedulers()).filter(
    ({ name }) => name === 'batches',
  );
  expect(schedules.map(({ every, pattern, tz }) => (pattern ? `${pattern} ${tz}` : `${every}`)).sort()).toEqual([
    '0 12 * * * America/Chicago',
    '180000',
    '25 20 * * * America/Chicago',
    '55 18 * * * America/Chicago',
  ]);
});

test('an instruction waits for its date, and on a closed day only a request sends it', async () => {
  const api = await office();
  await api.submit(1, { businessDate: MONDAY });
  await api.submit(2, { businessDate: MONDAY, member: '00456' });
  expect(await api.send()).toEqual([]);
  expect(await statusesAfter(api, 'batches', TODAY, '10:00')).toEqual(['queued', 'queued']);
  expect(await statusesAfter(api, 'batches', SATURDAY, '10:00')).toEqual(['queued', 'queued']);
  await api.send({ member: '00123' });
  expect(await statusesAfter(api, 'batches', '2026-12-27', '23:59')).toEqual(['sent', 'queued']);
  expect(await statusesAfter(api, 'batches', MONDAY, '00:00')).toEqual(['sent', 'sent']);
});

test('from the last run before its cut-off, a type goes as it comes, on either side of a clock change', async () => {
  const api = await office({ calendar: { cutOffs: { exercise: '19:00' } } });
  const lastRuns = {
    '2027-03-12': '2027-03-13T00:55Z',
    '2027-03-15': '2027-03-15T23:55Z',
    '2027-11-08': '2027-11-09T00:55Z',
  };
  for (const [businessDate, lastRun] of Object.entries(lastRuns)) {
    await api.submit(1, { businessDate });
    expect((await statusesAfter(api, 'urgent-batches', businessDate, '18:54')).at(-1)).toBe('queued');
    expect((await statusesAfter(api, 'urgent-batches', businessDate, '18:55')).at(-1)).toBe('sent');
    expect(new Date((await api.all('/v1/batches'))[0].sentAt)).toEqual(new Date(lastRun));
  }
});

test('an instruction forced late goes at once, with the regular runs switched off', async () => {
  const api = await office({
    jobs: { enabled: true },
    batches: { everySeconds: 0 },
    calendar: { cutOffs: { default: '09:00' } },
  });
  await api.post('/v1/instructions?lateReason=Extended', instruction(1));
  await expect.poll(() => api.statuses('instructions')).toEqual(['sent']);
});

test('an instruction still queued when its date passes is held for an operator, even on a closed day', async () => {
  const api = await office();
  await api.submit(1);
  expect(await statusesAfter(api, 'urgent-batches', TODAY, '23:59')).toEqual(['queued']);
  await statusesAfter(api, 'urgent-batches', SATURDAY, '00:00');
  expect(await api.batch()).toMatchObject({ status: 'held', heldFor: 'date-passed' });
  expect([await api.exceptions(), api.files()]).toEqual([['batch-held'], []]);
});

test('in a rehearsal, past and closed dates are simply sent, on any day', async () => {
  const api = await office({ calendar: { enforce: false } });
  await api.submit(1, { businessDate: '2006-10-04' });
  await api.submit(2, { businessDate: SATURDAY });
  expect(await statusesAfter(api, 'batches', SATURDAY, '10:00')).toEqual(['sent', 'sent']);
});
