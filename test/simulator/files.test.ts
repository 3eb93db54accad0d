import * as fs from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openTransport } from '#libs/files/transport';
import { SimulatorRecord } from '#simulator/index';
import { scratchFolder } from '../support/scratch.js';
import { faults } from '../support/sftp.js';
import { account, batchOf, firmWithSimulator, knownToOcc, option, sample } from './firm.js';

const EXERCISES = [sample('exercise'), sample('exercise', { quantity: 7 })];
const BATCH = batchOf(EXERCISES);

async function connect({ sftp }, url) {
  const transport = await openTransport(url, { hostKeys: [sftp.fingerprint], password: sftp.password });
  onTestFinished(() => transport.close());
  return transport;
}

describe('a file as a whole', () => {
  test.each([
    ['a wrong count', BATCH.replace('TotMsg="2"', 'TotMsg="3"'), 'TotMsg is 3, but the count is 2'],
    ['a message on two lines', BATCH.replace('<Instrmt', '\n<Instrmt'), 'line 3: a message must not span lines'],
    ['everything on one line', batchOf(EXERCISES, { singleLine: true }), 'a line of its own'],
    ['a value outside the schema', BATCH.replace('Long="7"', 'Long="seven"'), /^line 4: .*seven/],
    ['a misspelt attribute', BATCH.replace('StrkPx', 'strkpx'), /^line 3: .*strkpx/],
    ['no header', BATCH.replace(/<\/?Batch.*\n/g, ''), 'one Batch'],
  ])('with %s it is refused, and every message in it is rejected', async (_, content, refusal) => {
    const { simulator, record, deliver, fetched } = await firmWithSimulator();
    deliver(content);
    await simulator.settle();
    expect(record.files[0].refusal).toMatch(refusal);
    expect(record.messages.map(({ outcome }) => outcome)).toEqual(['rejected', 'rejected']);
    expect((await fetched()).map(({ raw }) => raw)).toEqual(Array(2).fill(expect.stringContaining('File refused')));
    expect(simulator.position({ account, instrument: option }).long).toBe(10_000);
  });

  test.each([
    ['on one line, when the switch allows it', batchOf(EXERCISES, { singleLine: true }), { singleLine: true }],
    ["with the guide's bare FIXML tag", BATCH.replace(/<FIXML.*/, '<FIXML>'), {}],
    [
      'with remarks that are too long, or need escaping',
      batchOf(Array(2).fill(sample('spread', { remarks: 'Smith & Söhne <desk 7>, to be reviewed' }))),
      {},
    ],
    ['as Windows saves it', `\ufeff${BATCH.replaceAll('\n', '\r\n')}`, {}],
    ['in UTF-16', Buffer.from(`\ufeff<?xml version="1.0" encoding="UTF-16"?>\n${BATCH}`, 'utf16le'), {}],
  ])('it is taken %s', async (_, content, switches) => {
    const { simulator, record, deliver } = await firmWithSimulator(switches);
    deliver(content);
    await simulator.settle();
    expect(record.messages.map(({ outcome, reason }) => reason ?? outcome)).toEqual(['accepted', 'accepted']);
  });

  test('one that is empty, cut off or not XML is kept with its reason, and stops no other', async () => {
    const { simulator, record, deliver } = await firmWithSimulator();
    for (const content of ['', BATCH.slice(0, -60), Buffer.from([0, 255, 1, 254, 60]), BATCH]) deliver(content);
    await simulator.settle();
    expect(record.files.map(({ refusal }) => Boolean(refusal))).toEqual([true, true, true, false]);
    expect(fs.readFileSync(join(simulator.folders.received, '000002', 'batch-2.xml'), 'utf8')).toBe(
      BATCH.slice(0, -60),
    );
  });

  test('one that arrives twice exercises twice, and the record shows it', async () => {
    const { simulator, record, deliver } = await firmWithSimulator();
    for (let copy = 0; copy < 2; copy++) {
      deliver(BATCH, 'batch.xml');
      await simulator.settle();
    }
    expect(record.files[1].sha256).toBe(record.files[0].sha256);
    expect(record.messages.map(({ file, line }) => `${file}:${line}`).join()).toBe(
      'batch.xml:3,batch.xml:4,batch.xml:3,batch.xml:4',
    );
    expect(simulator.position({ account, instrument: option }).long).toBe(10_000 - 34);
  });
});

describe('over SFTP', () => {
  test('a delivered file is answered unprompted, in a file that says who made it', async () => {
    const { simulator } = await firmWithSimulator();
    const outbound = await connect(simulator, simulator.urls().outbound);
    const inbound = await connect(simulator, simulator.urls().inbound);
    for (const name of ['.hidden', 'other.xml.tmp', '.batch']) await outbound.write(name, Buffer.from(BATCH));
    await outbound.rename('.batch', 'batch.xml');
    await expect.poll(() => inbound.list()).toMatchObject([{ name: 'simulator-answers-000001.xml' }]);
    expect(String(await buffer(inbound.read('simulator-answers-000001.xml')))).toMatch(
      /^<!--.*simulator.*not from OCC/,
    );
    expect((await outbound.list()).map(({ name }) => name)).toEqual(['.hidden', 'other.xml.tmp']);
  });

  test('a file still being uploaded under its final name is left until it is closed', async () => {
    const { simulator, record } = await firmWithSimulator();
    const outbound = await connect(simulator, simulator.urls().outbound);
    const pause = faults(simulator.sftp).pause('before close');
    const upload = outbound.write('batch.xml', Buffer.from(BATCH));
    await pause.reached;
    await simulator.settle();
    expect(record.files).toEqual([]);
    pause.release();
    await upload;
    await expect.poll(() => record.messages.length).toBe(2);
  });

  test('collecting at once takes a file before its rename is answered', async () => {
    const { simulator, record } = await firmWithSimulator({ collect: 'at-once' });
    const outbound = await connect(simulator, simulator.urls().outbound);
    let seen;
    simulator.sftp.hooks.add(
      ({ when, to }) => void (when === 'after' && to && (seen = fs.readdirSync(simulator.folders.submissions))),
    );
    await outbound.write('.batch', Buffer.from(BATCH));
    await outbound.rename('.batch', 'batch.xml');
    expect(seen).toEqual([]);
    await expect.poll(() => record.files.length).toBe(1);
  });

  test('a client reaches nothing outside the served folder', async () => {
    const { simulator } = await firmWithSimulator();
    fs.symlinkSync(simulator.folders.root, join(simulator.folders.served, 'link'));
    const above = await connect(simulator, simulator.sftp.url('..%2F'));
    expect(await above.stat('reports')).toBeDefined();
    expect(await above.stat('host-key')).toBeUndefined();
    await expect(buffer(above.read('link/host-key'))).rejects.toMatchObject({ problem: 'failed' });
    await expect(above.write('link/new', Buffer.from('x'))).rejects.toMatchObject({ problem: 'failed' });
  });
});

describe('after a restart', () => {
  test('positions, give-ups, credentials and answers still owed carry on', async () => {
    const folder = scratchFolder();
    const first = await firmWithSimulator({ folder, openingPosition: 25, contraDelayMs: 3_600_000 });
    first.simulator.setUp(knownToOcc);
    first.deliver(batchOf([sample('exercise'), sample('account-transfer')]));
    await expect.poll(() => first.record.messages[1]?.answers.map(({ sentIn }) => sentIn.length)).toEqual([1, 0]);
    await first.simulator.stop();

    const second = await firmWithSimulator({ folder });
    expect(second.record.messages).toEqual(first.record.messages);
    expect(second.simulator.sftp.fingerprint).toBe(first.simulator.sftp.fingerprint);
    expect(second.simulator.sftp.password).toBe(first.simulator.sftp.password);
    expect(await second.submit(sample('exercise'), sample('allocation-response'))).toEqual([
      'Quantity 10 exceeds the 5 held long',
      'accepted',
    ]);
    const ids = (await second.fetched()).map(({ record }) => record.reportId);
    expect([ids.length, new Set(ids).size]).toEqual([6, 6]);
  });

  test.each([
    ['in the middle of a line', (text) => text.indexOf('"outcome"')],
    ['between two messages', (text) => text.indexOf('\n') + 1],
    ['before the last line end', (text) => text.indexOf('\n{"entry":"report"')],
    ['before its answers were put out', (text) => text.length],
  ])('a file cut off by a kill %s is judged and answered once', async (_, cutAt) => {
    const folder = scratchFolder();
    const first = await firmWithSimulator({ folder });
    await first.submit(...EXERCISES);
    await first.simulator.stop();
    const { record: path, reports, staging } = first.simulator.folders;
    fs.truncateSync(path, cutAt(fs.readFileSync(path, 'utf8')));
    for (const name of fs.readdirSync(reports)) fs.renameSync(join(reports, name), join(staging, name));

    const { simulator, fetched } = await firmWithSimulator({ folder });
    await simulator.settle();
    expect((await SimulatorRecord.read(path)).messages).toHaveLength(2);
    expect(await fetched()).toHaveLength(2);
    expect(simulator.position({ account, instrument: option }).long).toBe(10_000 - 17);
  });
});
