import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const PASSWORD = 'a password';
export const PASSWORD_HASH =
  '$6$clearpost$PWUuhWwdrfc/x0wch8vrp5sn0AggkMg.oj7BFdV3mqAPhU2hKeDHHjPrtgupYMxmGcIBDOi5kEY6DfayzdSWM0';

/** Where a variable names it, it must be there. Otherwise its tests are skipped if it is not at its usual place. */
export function installed(variable, usual) {
  if (process.env[variable] || existsSync(usual)) return process.env[variable] || usual;
  console.warn(`Tests that need ${usual} are skipped. Install it, or name it in ${variable}.`);
}

export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** A folder for a server's keys and settings, and the way to run it there. */
export function serverHome() {
  const home = mkdtempSync(join(tmpdir(), 'clearpost-server-'));
  const keygen = (...args) => execFileSync('ssh-keygen', args, { cwd: home, encoding: 'utf8', stdio: 'pipe' });
  return {
    home,
    keygen,
    newKey: (name, type, ...args) => keygen('-q', '-t', type, '-N', '', '-f', name, ...args),
    fingerprint: (name) => keygen('-l', '-f', `${name}.pub`).split(' ')[1],
    read: (name) => readFileSync(join(home, name), 'utf8'),
    write(name, lines) {
      writeFileSync(join(home, name), `${lines.join('\n')}\n`, { mode: 0o600 });
      return join(home, name);
    },
    async run(program, args, ready, env = {}) {
      const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'], env: { ...process.env, ...env } });
      let log = '';
      await new Promise((listening, reject) => {
        for (const output of [child.stdout, child.stderr])
          output.on('data', (text) => ready.test((log += text)) && listening(undefined));
        child.on('error', reject).on('close', () => reject(new Error(`${program} ended: ${log}`)));
      });
      return {
        log: () => log,
        async stop() {
          child.kill();
          await once(child, 'exit');
          rmSync(home, { recursive: true });
        },
      };
    },
  };
}
