import { createHash } from 'node:crypto';
import { readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { openTransport, transportLocation } from '#libs/files/transport';
import { scratchFolder } from '../../../support/scratch.js';

/** A folder as a process leaves it when killed just before it renames .first to batch.xml. */
async function afterCrash() {
  const folder = scratchFolder();
  for (const name of ['.first', '.second']) writeFileSync(join(folder, name), name);
  symlinkSync('claimed by .first', join(folder, `.claim-${createHash('sha1').update('batch.xml').digest('hex')}`));
  return { folder, transport: await openTransport(pathToFileURL(folder).href) };
}

test('a rename cut short by a crash can be taken up at once', async () => {
  const { folder, transport } = await afterCrash();
  expect((await transport.list()).map((file) => file.name)).toEqual(['.first', '.second']);
  await transport.rename('.first', 'batch.xml');
  expect(readdirSync(folder)).toEqual(['.second', 'batch.xml']);
});

test('its name is free for another file only once the first is gone', async () => {
  const { folder, transport } = await afterCrash();
  await expect(transport.rename('.second', 'batch.xml')).rejects.toMatchObject({ problem: 'exists' });
  rmSync(join(folder, '.first'));
  await transport.rename('.second', 'batch.xml');
  expect(readdirSync(folder)).toEqual(['batch.xml']);
});

test('a URL is checked and shown without connecting', () => {
  expect(transportLocation('file:outbound')).toBe(pathToFileURL(resolve('outbound')).href);
  expect(transportLocation('file:///srv/to%20occ/')).toBe('file:///srv/to%20occ');
  expect(transportLocation('sftp://firm:secret@sftp.example:2222/~/in')).toBe('sftp://firm@sftp.example:2222/~/in');
  for (const url of [
    '/srv/outbound',
    'ftp://firm@sftp.example/',
    'sftp://sftp.example/in',
    'file:///srv/a#b',
    'file://srv/out',
  ]) {
    expect(() => transportLocation(url)).toThrow('The URL must be');
  }
});
