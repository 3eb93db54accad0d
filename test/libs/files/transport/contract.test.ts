import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { openTransport } from '#libs/files/transport';
import { scratchFolder } from '../../../support/scratch.js';
import { sftpServer } from '../../../support/sftp.js';
import { startSshd } from './sshd.js';

describe('a folder', () =>
  contract(() => {
    const folder = scratchFolder();
    return { folder, url: pathToFileURL(folder).href };
  }));

describe('the in-process SFTP server', () =>
  contract(async () => {
    const far = await sftpServer();
    return { folder: join(far.folder, 'firm'), url: far.url('firm'), options: far.options };
  }));

describe.runIf(process.env.TEST_SSHD)("OpenSSH's sshd, named by TEST_SSHD", () => {
  let sshd;
  beforeAll(async () => void (sshd = await startSshd(process.env.TEST_SSHD)));
  afterAll(() => sshd?.stop());
  contract(() => {
    const folder = scratchFolder();
    return { folder, url: sshd.url(folder), options: sshd.options };
  });
});

function contract(farSide) {
  let far, transport;
  const open = async () => {
    const opened = await openTransport(far.url, far.options);
    onTestFinished(() => opened.close());
    return opened;
  };
  const at = (name) => join(far.folder, name);
  const put = (name, text) => fs.writeFileSync(at(name), text);
  const contents = () =>
    Object.fromEntries(fs.readdirSync(far.folder).map((name) => [name, fs.readFileSync(at(name), 'utf8')]));
  const problem = (promise) =>
    promise.then(
      () => 'none',
      (error) => error.problem,
    );

  beforeEach(async () => {
    far = await farSide();
    transport = await open();
  });

  test('a file of any size arrives and comes back byte for byte', async () => {
    for (const size of [0, 1, 30_719, 30_720, 30_721, 61_440, 5_000_003]) {
      const bytes = randomBytes(size);
      await transport.write(`${size}.xml`, bytes);
      expect(fs.readFileSync(at(`${size}.xml`)).equals(bytes)).toBe(true);
      expect((await buffer(transport.read(`${size}.xml`))).equals(bytes)).toBe(true);
    }
  });

  test('a stream of uneven pieces is written in order', async () => {
    const pieces = [5, 70_000, 0, 1, 30_720, 200_000, 17].map((size) => randomBytes(size));
    await transport.write('batch.xml', Readable.from(pieces));
    expect(fs.readFileSync(at('batch.xml')).equals(Buffer.concat(pieces))).toBe(true);
  });

  test('a listing gives name, size and time of files and linked files, and no folders', async () => {
    const modified = new Date('2026-03-08T08:30:00Z');
    for (const name of ['b é 100%.xml', '.hidden']) {
      put(name, 'four');
      fs.utimesSync(at(name), modified, modified);
    }
    fs.mkdirSync(at('archive'));
    fs.symlinkSync('.hidden', at('a-link'));
    fs.symlinkSync('nothing', at('broken-link'));
    const files = ['.hidden', 'a-link', 'b é 100%.xml'].map((name) => ({ name, size: 4, modified }));
    expect(await transport.list()).toEqual(files);
    expect(await transport.stat('b é 100%.xml')).toEqual(files[2]);
    expect(await transport.list('archive')).toEqual([]);
  });

  test('a folder of many files is listed whole', async () => {
    for (let file = 0; file < 450; file++) put(`report-${file}.xml`, '');
    expect(await transport.list()).toHaveLength(450);
  });

  test('neither a write nor a rename replaces a file', async () => {
    put('sent.xml', 'first');
    put('.next', 'second');
    expect(await problem(transport.write('sent.xml', Buffer.from('third')))).toBe('exists');
    expect(await problem(transport.rename('.next', 'sent.xml'))).toBe('exists');
    expect(contents()).toEqual({ 'sent.xml': 'first', '.next': 'second' });
  });

  test('a rename moves the file out of a folder of its own and leaves nothing behind', async () => {
    await transport.makeFolder('staging/today');
    await transport.makeFolder('staging/today');
    await transport.write('staging/today/batch', Buffer.from('exercise'));
    await transport.rename('staging/today/batch', 'batch.xml');
    expect(fs.readdirSync(at('staging/today'))).toEqual([]);
    expect(fs.readFileSync(at('batch.xml'), 'utf8')).toBe('exercise');
  });

  test('of several workers renaming onto one name, one wins and no file is lost', async () => {
    const workers = await Promise.all([open(), open(), open()]);
    for (let round = 0; round < 20; round++) {
      workers.forEach((_, index) => put(`.${round}-${index}`, 'batch'));
      const renames = workers.map((worker, index) => problem(worker.rename(`.${round}-${index}`, `${round}.xml`)));
      expect((await Promise.all(renames)).filter((each) => each === 'none')).toHaveLength(1);
    }
    expect(fs.readdirSync(far.folder)).toHaveLength(60);
  });

  test('a file that was renamed and collected cannot be renamed again', async () => {
    put('.batch', 'exercise');
    await transport.rename('.batch', 'batch.xml');
    fs.rmSync(at('batch.xml'));
    expect(await problem(transport.rename('.batch', 'batch.xml'))).toBe('not-found');
    expect(contents()).toEqual({});
  });

  test('a missing file is said to be missing', async () => {
    put('old.xml', '');
    expect(await transport.remove('old.xml')).toBe(true);
    expect(await transport.remove('old.xml')).toBe(false);
    expect(await transport.stat('old.xml')).toBeUndefined();
    expect(await problem(buffer(transport.read('old.xml')))).toBe('not-found');
  });

  test('a missing folder never passes for a missing file', async () => {
    put('.batch', 'exercise');
    expect(await problem(transport.rename('.batch', 'gone/batch.xml'))).toBe('no-folder');
    fs.rmSync(far.folder, { recursive: true });
    const calls = [
      transport.list(),
      transport.stat('.batch'),
      transport.remove('.batch'),
      transport.rename('.batch', 'batch.xml'),
      transport.write('.batch', Buffer.from('exercise')),
      buffer(transport.read('.batch')),
    ];
    expect(await Promise.all(calls.map(problem))).toEqual(calls.map(() => 'no-folder'));
    await transport.makeFolder();
    expect(await transport.list()).toEqual([]);
  });

  test('a write whose source fails leaves no part of a file', async () => {
    async function* failing() {
      yield randomBytes(100_000);
      throw new Error('the database went away');
    }
    await expect(transport.write('.batch', failing())).rejects.toThrow('the database went away');
    expect(contents()).toEqual({});
  });

  test('a read given up early leaves the transport usable', async () => {
    put('large.xml', randomBytes(2_000_000));
    let pieces = 0;
    for await (const piece of transport.read('large.xml')) if (piece.length && ++pieces === 4) break;
    expect(await transport.remove('large.xml')).toBe(true);
  });

  test('a path cannot leave the folder', async () => {
    for (const path of ['../beside', 'a/../../beside', at('absolute'), 'nul\0']) {
      expect(await problem(transport.write(path, Buffer.from('x')))).toBe('invalid');
    }
  });
}
