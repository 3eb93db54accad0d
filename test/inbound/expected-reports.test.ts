import { expect, test } from 'vitest';
import { startService, testClock } from '../support/service.js';
import { fixml, position, trade } from './messages.js';

const expected = [
  { type: 'stock-loan-trade', by: '18:00' },
  { type: 'stock-loan-position', by: '02:00', nextDay: true, member: '311' },
];

test('a report not in by its time is an exception until it comes, for each business day missed', async () => {
  const api = await startService({ dds: { expected } }, testClock('2026-12-23', '17:59'));
  const missingAt = async (date, time) => {
    api.clock.set(date, time);
    await api.sweep('dds-expected-reports');
    return (await api.all('/v1/exceptions'))
      .map(({ businessDate, member }) => `${businessDate} ${member ?? 'trades'}`)
      .sort();
  };
  const reports = (client = api) => client.all('/v1/dds/reports?businessDate=2026-12-23');
  expect(await missingAt('2026-12-23', '17:59')).toEqual([]);
  expect(await missingAt('2026-12-23', '18:00')).toEqual(['2026-12-23 trades']);
  expect(await reports()).toMatchObject([
    { type: 'stock-loan-trade', status: 'overdue', dueAt: '2026-12-24T00:00:00.000Z' },
    { type: 'stock-loan-position', status: 'awaited', member: '00311' },
  ]);
  expect(await reports(await api.as('viewer', { members: ['00722'] }))).toEqual([]);

  const date = '2026-12-23';
  await api.post(
    '/v1/dds/files',
    fixml(trade(1, { date }), trade(2, { date }), position(1, { date, member: '00722' })),
  );
  expect(await api.all('/v1/exceptions')).toEqual([]);
  expect(await reports()).toMatchObject([
    { status: 'received', messages: 2 },
    { status: 'awaited', member: '00311' },
    { status: 'received', member: null, messages: 1 },
  ]);

  // Down over Christmas and the weekend.
  expect(await missingAt('2026-12-28', '19:00')).toEqual([
    '2026-12-23 00311',
    '2026-12-24 00311',
    '2026-12-24 trades',
    '2026-12-28 trades',
  ]);
  expect(await api.all('/v1/dds/reports?businessDate=2026-12-25')).toEqual([]);
});
