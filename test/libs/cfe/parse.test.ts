import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { sampleDay, writeCapture } from '#simulator/cfe/index';
import { clearpost } from '../../support/command.js';
import { execution, read, TRADE_DATE } from './reading.js';

const printed = (stdout) =>
  stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

test('clearpost parse prints each report of a gzipped BOE capture', async () => {
  const capture = writeCapture(sampleDay(TRADE_DATE));
  const { code, stdout } = await clearpost(['parse', '-'], { input: gzipSync(capture) });
  expect(printed(stdout)).toEqual((await read(capture)).reports);
  expect(code).toBe(0);
});

test('clearpost parse prints the sound messages of a FIX log, names the bad one and exits with 1', async () => {
  const input = [execution(), execution().replace('18.25', '18.26')].map((line) => `<incoming> ${line}`).join('');
  const { code, stdout, stderr } = await clearpost(['parse', '-'], { input });
  expect(printed(stdout)).toMatchObject([{ type: 'fill', execId: 'A1234B567', price: '18.25' }]);
  expect(stderr).toMatch(/:2\b.*fix-checksum/s);
  expect(code).toBe(1);
});
