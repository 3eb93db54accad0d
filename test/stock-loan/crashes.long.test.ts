import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { startWorker } from '../instructions/delivery/workers.js';
import { simulate } from '../libs/occ/reconcile/simulated.js';
import { everyFault, expectedOf, HELD_UP, resultOf } from './results.js';
import { filesOf, startLedger } from './served.js';

test('a worker killed halfway through its results leaves none, and two others finish the work once', async () => {
  const simulated = simulate({ positions: 60, faults: everyFault });
  const service = await startLedger();
  await service.store(...filesOf(...simulated));
  // The marks are written after the breaks, their events and the exception.
  const gate = new pg.Client(service.settings.databaseUrl);
  await gate.connect();
  onTestFinished(() => gate.end());
  await gate.query('BEGIN; LOCK stock_loan_marks');
  const victim = await startWorker(service);
  await expect.poll(async () => (await gate.query(HELD_UP)).rowCount, { timeout: 25_000 }).toBe(1);
  await victim.stop('SIGKILL');
  await gate.query('COMMIT');
  expect(await service.breaks()).toEqual([]);

  const other = await startLedger({ databaseUrl: service.settings.databaseUrl });
  await Promise.all([service.balance(), other.balance()]);
  const expected = await expectedOf(filesOf(...simulated));
  expect(await resultOf(service)).toMatchObject(expected);
  const { items } = (await service.get('/v1/events?type=stock-loan-break.*&limit=1000')).body;
  expect(items.map(({ action, data }) => `${action} ${data.key}`).sort()).toEqual(
    expected.breaks.map(({ key }) => `opened ${key}`),
  );
});
