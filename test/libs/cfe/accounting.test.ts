import { expect, test } from 'vitest';
import { readFills } from '#libs/cfe';
import { execution, read } from './reading.js';

const LOG = execution({ 1: 'A,B;C/1' }) + execution({ 17: 'A1234B568' });

test.each([',', ';', ' ', '\t', ' | ', '#001', '\\x01', '\\001', '<SOH>', '&#x1;', '␁'])(
  'a log with %j between its fields reads as one with SOH, in any pieces',
  async (delimiter) => {
    const { entries } = await read(LOG);
    expect(entries).toMatchObject([{ report: { account: 'A,B;C/1' } }, { report: { quantity: 10 } }]);
    for (const chunkSize of [Infinity, 7])
      expect((await read(LOG.replaceAll('\x01', delimiter), { chunkSize })).entries).toEqual(entries);
  },
);

test('a line of JSON is read among plain ones', async () => {
  const wrapped = JSON.stringify({ at: 1, text: execution({ 1: 'A"B\\C' }).trimEnd() });
  expect((await read(`${execution()}${wrapped}\n`)).reports).toMatchObject([{}, { account: 'A"B\\C' }]);
});

test.each([
  ['a changed digit', execution().replaceAll('\x01', ';').replace('32=10', '32=11'), 'fix-checksum'],
  ['no start', execution().replaceAll('\x01', ',').slice(12), 'fix-framing'],
  ['no end', execution().replaceAll('\x01', '#001').slice(0, 90), 'fix-framing'],
  [
    'no length',
    execution()
      .replaceAll('\x01', ' ')
      .replace(/9=\d+ /, ''),
    'fix-framing',
  ],
  ["a later version's trade cancel", execution({ 150: 'H' }), 'fix-field'],
])('an execution report with %s is set aside', async (_, line, code) => {
  expect((await read(execution() + line)).entries).toMatchObject([{ line: 1 }, { finding: { code, line: 2 } }]);
});

test.each([
  execution().replaceAll('\x01', '|').replaceAll('=', '\\u003d'),
  encodeURIComponent(execution()),
  '{"35": "8", "150": "2", "32": "10"}',
  'MsgType=8 ExecType=2 LastShares=10 LastPx=18.25',
])('a trade that is spelled out in another way gets a warning (%#)', async (line) => {
  expect((await read(`${execution()}12:35:32 Session 35: 32 sent\n${line}`)).entries).toMatchObject([
    { line: 1 },
    { finding: { severity: 'warning', code: 'fix-passed-over', line: 3 } },
  ]);
});

test('every line is read, set aside, or passed over for a reason', async () => {
  const none = (tags) => execution({ 32: 0, ...tags });
  const log = `Started\n\n09:30 ${execution({ 150: 'F' })}${none({ 35: '0' })}${none({ 150: 0 })}${none({ 35: 'j' })}Stopped`;
  const reasons = [];
  const { entries } = await read(log, { reader: (source) => readFills(source, (reason) => reasons.push(reason)) });
  expect(entries).toMatchObject([{ report: { type: 'fill' }, line: 3 }]);
  expect(reasons).toEqual([
    'line-without-message',
    'session-message',
    'order-message',
    'other-message',
    'line-without-message',
  ]);
});
