import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { fixml, trades } from '../inbound/messages.js';
import { FIRST_FILE, instruction, office, quantitiesIn } from '../instructions/delivery/office.js';
import { BIN, clearpost } from '../support/command.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';
import { smallDisk } from './small-disk.js';

const PAGE = 4096;

const jsonLines = (count) => Array.from({ length: count }, (_, n) => JSON.stringify(instruction(n + 1))).join('\n');

function runInto(path, args) {
  const output = openSync(path, 'w');
  const { status, stderr } = spawnSync(process.execPath, [BIN, ...args], { stdio: ['ignore', output, 'pipe'] });
  closeSync(output);
  return [status, String(stderr)];
}

const OUTPUT_REFUSED = [2, expect.stringMatching(/^clearpost: standard output cannot be written \(ENOSPC.*\n$/)];

test.skipIf(!existsSync('/dev/full')).each(['build', 'parse', 'validate'])(
  '%s > /dev/full fails clearly',
  (command) => {
    expect(runInto('/dev/full', [command, scratchFile('in.jsonl', jsonLines(2))])).toEqual(OUTPUT_REFUSED);
  },
);

test.for(['build', 'parse'])('%s fails clearly when the disk takes only part of its output', (command, context) => {
  const disk = smallDisk(context, 1);
  disk.fill(PAGE);
  const input = scratchFile('in.jsonl', jsonLines(30));
  expect(runInto(join(disk.folder, 'out'), [command, input])).toEqual(OUTPUT_REFUSED);
});

test('a backup onto a full disk names its file, and leaves none', async (context) => {
  const disk = smallDisk(context, 1);
  const api = await office();
  await api.post('/v1/uploads', jsonLines(2000));
  disk.fill(PAGE);
  const path = join(disk.folder, 'backup');
  const backUp = () => clearpost(['backup', path], { env: { CLEARPOST_DATABASE_URL: api.settings.databaseUrl } });
  expect(await backUp()).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`${path} cannot be written: ENOSPC`),
  });
  expect(readdirSync(disk.folder)).toEqual(['.ballast']);
  disk.free();
  expect((await backUp()).code).toBe(0);
});

test('a full data folder refuses files and holds batches back, until there is room', async (context) => {
  const disk = smallDisk(context, 1);
  const [inbound, outbound] = [scratchFile('trades.xml', fixml(...trades(3))), scratchFolder()];
  const places = { inbound: new URL('.', pathToFileURL(inbound)).href, outbound: pathToFileURL(outbound).href };
  const api = await office({ dataDir: disk.folder, ...places, dds: { settleSeconds: 0 } }, outbound);
  disk.fill();

  await api.submit(7);
  const form = new FormData();
  form.set('file', new Blob([jsonLines(5000)]), 'in.jsonl');
  const files = [
    ['uploads', jsonLines(5000)],
    ['uploads', form],
    ['dds/files', fixml(...trades(2000))],
  ];
  for (const [path, body] of [...files, ...files, ['batches']]) {
    const refusal = { status: 507, detail: expect.stringContaining('The disk is full') };
    expect((await api.post(`/v1/${path}`, body)).body).toMatchObject(refusal);
  }
  await expect(api.sweep('batches')).rejects.toThrow('ENOSPC');
  for (let pull = 0; pull < 2; pull++) await api.sweep('dds-pull').catch(() => {});
  const messages = (await api.all('/v1/exceptions')).map(({ message }) => message);
  expect(messages).toEqual([expect.stringContaining('no space left'), expect.stringContaining('no space left')]);

  disk.free();
  for (const sweep of ['batches', 'delivery', 'dds-pull']) await api.sweep(sweep);
  expect(quantitiesIn(api.read())).toEqual([7]);
  expect(await api.all('/v1/stock-loan/trades')).toHaveLength(3);
  expect(await api.exceptions()).toEqual([]);
});

test('a batch waits out a full outbound folder, and arrives once and whole', async (context) => {
  const disk = smallDisk(context, 1);
  const api = await office({ outbound: pathToFileURL(disk.folder).href }, disk.folder);
  await api.post('/v1/uploads', jsonLines(100));
  await api.send();
  disk.fill(PAGE);
  for (let attempt = 0; attempt < 3; attempt++) await api.deliver();
  expect(await api.batch()).toMatchObject({
    status: 'pending',
    statusReason: expect.stringContaining('no space left'),
  });
  expect(await api.exceptions()).toEqual(['batch-failing']);
  expect(api.files()).not.toContain(FIRST_FILE);

  disk.free();
  await api.deliver();
  expect([api.files(), quantitiesIn(api.read()).length, await api.exceptions()]).toEqual([[FIRST_FILE], 100, []]);
});
