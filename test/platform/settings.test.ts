import { expect, test } from 'vitest';
import { loadSettings } from '#server/settings';
import { clearpost } from '../support/command.js';
import { scratchFile } from '../support/scratch.js';

test('the service listens on loopback unless told otherwise', () => {
  expect(loadSettings({})).toMatchObject({ host: '127.0.0.1', port: 8080 });
});

test('a variable is read as text, a number, a switch, a list or JSON, whichever its setting takes', () => {
  const settings = loadSettings({
    CLEARPOST_ADMIN_KEY: '12345',
    CLEARPOST_PORT: '9000',
    CLEARPOST_JOBS_ENABLED: 'false',
    CLEARPOST_CALENDAR_CLOSED_DAYS: '2027-01-11, 2027-01-12',
    CLEARPOST_CALENDAR_CUT_OFFS: '{"exercise":"19:00"}',
  });
  expect(settings).toMatchObject({
    adminKey: '12345',
    port: 9000,
    jobs: { enabled: false },
    calendar: { closedDays: ['2027-01-11', '2027-01-12'], cutOffs: { exercise: '19:00' } },
  });
});

test('a variable wins over the config file, which may have comments', () => {
  const file = scratchFile('config.json', '{ "port": 1, // ours\n "calendar": { "enforce": false } }');
  expect(loadSettings({ CLEARPOST_PORT: '2', CLEARPOST_CONFIG: file })).toMatchObject({
    port: 2,
    calendar: { enforce: false },
  });
});

test('every fault is named at once, and no secret is repeated', async () => {
  const env = { CLEARPOST_PORT: 'eighty', CLEARPOST_DATABASE_URL: 'mysql://u:hunter2@db/x', CLEARPOST_DATA_DIRS: 'x' };
  const { code, stderr } = await clearpost(['serve'], { env });
  expect(code).toBe(1);
  expect(stderr).toContain('port (CLEARPOST_PORT)');
  expect(stderr).toContain('databaseUrl (CLEARPOST_DATABASE_URL)');
  expect(stderr).toContain('Did you mean CLEARPOST_DATA_DIR?');
  expect(stderr).not.toContain('hunter2');
});

test('an unknown name in the config file is refused', () => {
  expect(() => loadSettings({}, scratchFile('c.json', '{ "calendar": { "cutOff": {} } }'))).toThrow(/calendar.*cutOff/);
});

test('a pull schedule that the queue could not read is refused, with the cause', () => {
  const load = (schedule) => () => loadSettings({ CLEARPOST_DDS_SCHEDULE: schedule }).dds.schedule;
  for (const schedule of ['*/5 6-24 * * 1-5', '[60, "0 0 31 2 *"]', '*/0 * * * *', '0 6 * * weekdays'])
    expect(load(schedule), schedule).toThrow(/dds\.schedule.*is no cron pattern: \w/);
  expect(load('0,30 6-23 * * MON-FRI')()).toEqual(['0,30 6-23 * * MON-FRI']);
});

test('a value that would end the start with a stack is refused as a setting', () => {
  expect(() => loadSettings({ CLEARPOST_TRUSTED_PROXIES: '["0.0.0.0/0"]' })).toThrow(/trustedProxies.*narrower range/);
  expect(() => loadSettings({ CLEARPOST_TRUSTED_PROXIES: '::/0' })).toThrow(/trustedProxies/);
  expect(() => loadSettings({ CLEARPOST_DATABASE_IDLE_TRANSACTION_SECONDS: '99999999' })).toThrow('24 days');
});
