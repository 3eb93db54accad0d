import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { generateKey } from 'openpgp';
import { expect, test } from 'vitest';
import { isOpenPgp, openKeyring } from '#libs/files/pgp';
import { mailboxOffice, quantitiesIn } from '../instructions/delivery/office.js';
import { scratchFolder } from '../support/scratch.js';
import { startService } from '../support/service.js';
import { startPulling } from './inbound.js';
import { fixml, trade } from './messages.js';

const [firm, house, stranger] = await Promise.all(
  ['firm', 'house', 'stranger'].map((name) => generateKey({ userIDs: { name } })),
);
const keyringOf = (own, other) =>
  openKeyring({ ours: Buffer.from(own.privateKey), theirs: Buffer.from(other.publicKey) });
const sealed = async (text, { by = house, to = firm, sign = true, armor = false } = {}) =>
  buffer((await keyringOf(by, to)).seal([Buffer.from(text)], 'a.xml', { sign, encrypt: true, armor }));

function keyFiles() {
  const folder = scratchFolder();
  const files = { keyFile: join(folder, 'ours'), theirKeyFile: join(folder, 'theirs') };
  writeFileSync(files.keyFile, firm.privateKey);
  writeFileSync(files.theirKeyFile, house.publicKey);
  return files;
}

test('a batch leaves sealed, as the archive has it, and with the same bytes when it is sent again', async () => {
  const { api, occ, collected } = await mailboxOffice('direct', {
    pgp: { ...keyFiles(), outbound: 'sign-and-encrypt' },
  });
  await api.batchOf(7);
  void occ.drop('after close');
  await api.deliver();
  await api.act('settle', { outcome: 'not-sent' });
  await api.deliver();
  const archived = Buffer.from((await api.get('/v1/batches/1/file?sealed=true')).bytes);
  expect(collected.map(({ content }) => content.equals(archived))).toEqual([true, true]);
  const opened = String(await buffer((await keyringOf(house, firm)).open([archived], { mustBeSigned: true })));
  expect([opened, quantitiesIn(opened)]).toEqual([(await api.get('/v1/batches/1/file')).text, [7]]);
});

test('sealed files are stored and archived as they came, and those that do not pass are quarantined', async () => {
  const pgp = { ...keyFiles(), requireSignature: true };
  const api = await startPulling('folder', { pgp });
  const files = {
    'good.pgp': await sealed(fixml(trade(1))),
    'good.asc': await sealed(fixml(trade(2)), { armor: true }),
    'by-stranger': await sealed(fixml(trade(3)), { by: stranger }),
    'for-stranger': await sealed(fixml(trade(4)), { to: stranger }),
    unsigned: await sealed(fixml(trade(5)), { sign: false }),
    plain: fixml(trade(6)),
    cut: (await sealed(fixml(trade(7)))).subarray(0, -30),
  };
  for (const [name, content] of Object.entries(files)) api.drop(name, content);
  expect(Object.values(await api.pull())).toEqual(['stored', 'stored', ...Array(5).fill('quarantined')]);
  expect(await api.all('/v1/stock-loan/trades')).toHaveLength(2);
  expect(files['good.pgp'].equals((await api.get('/v1/dds/files/1/file')).bytes)).toBe(true);

  writeFileSync(pgp.theirKeyFile, house.publicKey + stranger.publicKey);
  expect((await api.post('/v1/dds/files/3/reprocess')).body).toMatchObject({ name: 'by-stranger', status: 'stored' });
});

test('a key that is no key stops the start, and other files are not taken for OpenPGP', async () => {
  const pgp = keyFiles();
  writeFileSync(pgp.keyFile, firm.publicKey);
  await expect(startService({ pgp })).rejects.toThrow('only the public half');
  const starts = [
    'd4c3b2a10200',
    'a1b2c3d40002',
    'a1b23c4d0002',
    '0a0d0d0a',
    'efbbbf3c',
    'fffe3c00',
    '1f8b0800',
    'c4726765',
    '',
  ];
  expect(starts.filter((hex) => isOpenPgp(Buffer.from(hex, 'hex')))).toEqual([]);
});
