import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { openTransport } from '#libs/files/transport';
import { readDds } from '#libs/occ/dds';
import { SimulatorRecord } from '#simulator/index';
import { BIN, clearpost } from '../support/command.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';
import { sftpServer } from '../support/sftp.js';
import { batchOf, knownToOcc, sample } from './firm.js';

test('it prints how to reach it, puts out give-ups and stock-loan days, answers, and stops when told', async () => {
  const setup = scratchFile('setup.json', `\ufeff${JSON.stringify({ trades: knownToOcc.trades })}`);
  const flags =
    '--port 0 --give-ups 2 --stock-loan-days 2 --first-day 2026-11-25 --trades 30 --break mark --opening-position 5';
  const child = spawn(process.execPath, [
    BIN,
    'simulate',
    '--folder',
    scratchFolder(),
    '--setup',
    setup,
    ...flags.split(' '),
  ]);
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  child.stdout.on('data', (text) => (output += text));
  await expect.poll(() => output).toContain('Ready');
  expect(output).toMatch(/^Clearpost SIMULATOR\. This is not OCC/);

  const printed = (label) => output.match(new RegExp(`${label}(\\S+)`))[1];
  const login = { hostKeys: [printed('CLEARPOST_SFTP_HOST_KEYS=')], password: printed('CLEARPOST_SFTP_PASSWORD=') };
  const outbound = await openTransport(printed('CLEARPOST_OUTBOUND='), login);
  await outbound.write('batch.xml', Buffer.from(batchOf([sample('exercise'), sample('trade-update')])));
  await expect.poll(() => output).toMatch(/Took batch.xml[^]*Put out simulator-answers/);
  const { messages } = await SimulatorRecord.read(printed('Its record: '));
  expect(messages.map(({ outcome }) => outcome)).toEqual(['rejected', 'accepted']);

  const inbound = await openTransport(printed('CLEARPOST_INBOUND='), login);
  const types = [];
  for (const { name } of await inbound.list()) {
    const bytes = await buffer(inbound.read(name));
    expect(`${name} ${bytes.subarray(0, 60)}`).toMatch(/^simulator-\S+ <!--.*simulator/);
    for await (const entries of readDds([bytes])) types.push(...entries.map(({ record }) => record.type));
  }
  expect(types.filter((type) => type === 'stock-loan-trade')).toHaveLength(60);
  expect(types.filter((type) => type === 'allocation-report')).toHaveLength(2);

  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test('a wrong call names the flag or the place, and exits with 2', async () => {
  const port = new URL((await sftpServer()).url()).port;
  const calls = [
    [['--drop', '5'], '--drop:'],
    [['--delay-ms', '2s'], '--delay-ms: Write a number'],
    [['--opening-position', '500-100'], '--opening-position:'],
    [['--setup', scratchFile('setup.json', '{ "giveUps": [{ "member": "ABC" }] }')], 'giveUps[0].member'],
    [['--port', port], 'address already in use'],
  ];
  for (const [flags, said] of calls) {
    const result = await clearpost(['simulate', '--folder', scratchFolder(), '--port', '0', ...flags]);
    expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining(said) });
  }
});
