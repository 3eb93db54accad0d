import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Sweeps } from '#server/platform/jobs/sweeps.service';
import { sample } from './instructions.js';
import { startService, testClock } from './service.js';

const SPOILERS = [
  (api) => api.app.get(Sweeps).define({ name: 'left', schedule: [], run: async () => {} }),
  (api) => writeFileSync(join(api.settings.dataDir, 'outbound/left'), ''),
  (api) => api.clock.advance(3 * 86_400),
  (api) => api.sql('ALTER TABLE instructions ADD CHECK (false) NOT VALID'),
  (api) => api.sql('DELETE FROM migrations'),
  (api) => api.stop(),
  () => {},
];

test.for([...SPOILERS.keys()])('a service shows nothing of the test before it (%i)', async (index) => {
  const api = await startService();
  expect(await api.all('/v1/audit')).toEqual([]);
  expect(await api.sql('SELECT FROM migrations')).not.toEqual([]);
  expect(api.app.get(Sweeps).names).not.toContain('left');
  expect(readdirSync(join(api.settings.dataDir, 'outbound'))).toEqual([]);
  expect((await api.post('/v1/instructions', sample('exercise'))).body.id).toBe('1');
  expect(await api.sql('SELECT id, at FROM journal')).toEqual([{ id: '1', at: testClock().now() }]);
  await SPOILERS[index](api);
});
