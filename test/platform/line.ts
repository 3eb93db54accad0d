import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { newDatabase } from '../support/database.js';

// PostgreSQL's own messages: a letter, a length and the fields.
const READY = 'Z\0\0\0\x05I';
const SHUTTING_DOWN = Buffer.from('E\0\0\0\x19SFATAL\0C57P01\0Mdown\0\0');

/** A new database, behind a line that can be cut as a certain statement passes. */
export async function databaseOnALine() {
  const url = new URL(await newDatabase());
  const { port, hostname } = url;
  let cue;
  let isDown = false;
  let endsAtLogin = false;
  const open = new Set();
  const listener = createServer((near) => {
    if (isDown) return near.destroy();
    open.add(near);
    const far = connect(Number(port), hostname);
    for (const socket of [near, far]) socket.on('error', () => {}).on('close', () => [near.destroy(), far.destroy()]);
    near.on('data', (bytes) => {
      if (!cue?.pattern.test(bytes.toString('latin1')) || cue.skip-- > 0) return;
      cue = undefined;
      near.destroy();
    });
    far.on('data', (bytes) => {
      if (endsAtLogin && bytes.includes(READY)) near.end(Buffer.concat([bytes, SHUTTING_DOWN]));
      else near.write(bytes);
    });
    near.pipe(far);
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void listener.close());
  url.port = listener.address().port;
  return {
    databaseUrl: url.href,
    /** Cuts one connection, at the first match after `skip`. */
    cutAt: (pattern, skip = 0) => void (cue = { pattern, skip }),
    /** While on, each login succeeds and is ended in the same packet, as when PostgreSQL is stopped just then. */
    endAtLogin(isOn) {
      endsAtLogin = isOn;
      if (isOn) for (const socket of open) socket.destroy();
    },
    cutForGood() {
      isDown = true;
      for (const socket of open) socket.destroy();
    },
  };
}
