import { expect, test } from 'vitest';
import { Sweeps } from '#server/platform/jobs/sweeps.service';
import { startService } from '../support/service.js';

test('a job on one node wakes a sweep on another, and a schedule repeats it', async () => {
  const server = await startService();
  const worker = await startService({ databaseUrl: server.settings.databaseUrl });
  const runs = { woken: 0, scheduled: 0 };
  const sweeps = worker.app.get(Sweeps);
  sweeps.define({ name: 'woken', schedule: [], run: async () => void runs.woken++ });
  sweeps.define({ name: 'scheduled', schedule: ['* * * * * *'], run: async () => void runs.scheduled++ });
  await sweeps.startWorker();
  await server.app.get(Sweeps).wake('woken');
  await expect.poll(() => runs.woken === 1 && runs.scheduled > 1).toBe(true);
});

test('a failing sweep is one exception, quiet once dismissed, and resolved by its first good run', async () => {
  const api = await startService();
  let failure = new Error('The disk \0 is on fire');
  api.app
    .get(Sweeps)
    .define({ name: 'fragile', schedule: [], run: () => (failure ? Promise.reject(failure) : Promise.resolve()) });
  const fail = () => expect(api.sweep('fragile')).rejects.toThrow('on fire');
  await fail();
  await fail();
  const [exception, ...more] = await api.all('/v1/exceptions');
  expect([exception.kind, more]).toEqual(['job-failing', []]);

  await api.post(`/v1/exceptions/${exception.id}/dismiss`, { reason: 'Known' });
  await fail();
  expect(await api.all('/v1/exceptions')).toEqual([]);

  failure = undefined;
  await api.sweep('fragile');
  expect((await api.get(`/v1/exceptions/${exception.id}`)).body).toMatchObject({
    status: 'resolved',
    dismissalReason: 'Known',
  });
});
