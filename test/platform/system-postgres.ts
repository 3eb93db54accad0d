// The system's own PostgreSQL and PgBouncer, as a firm would have them, started on loopback.
import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';
import { query } from '../support/database.js';

const VERSIONS = '/usr/lib/postgresql';
const newest = fs.existsSync(VERSIONS) && Math.max(...fs.readdirSync(VERSIONS).map(Number));
const BIN = process.env.TEST_POSTGRES_BIN ?? `${VERSIONS}/${newest}/bin`;
const PGBOUNCER = '/usr/sbin/pgbouncer';

const missing = [join(BIN, 'initdb'), PGBOUNCER].filter((path) => !fs.existsSync(path));
/** Why these tests are skipped, if they are. */
export const SKIPPED =
  missing.length && process.env.TEST_POSTGRES !== 'required'
    ? `Install postgresql and pgbouncer: there is no ${missing.join(' or ')}`
    : '';

export const PASSWORD = 'not-to-be-shown';

/** Neither program runs as root. */
function account() {
  const id = (flag) => Number(execFileSync('id', [flag, 'nobody']));
  return process.getuid() === 0 ? { uid: id('-u'), gid: id('-g') } : {};
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

const HBA = `
  local all all trust
  local replication all trust
  hostssl all tls_only 127.0.0.1/32 scram-sha-256
  hostnossl all plain_only 127.0.0.1/32 scram-sha-256
  hostssl all by_certificate 127.0.0.1/32 cert
  host all by_cleartext 127.0.0.1/32 password
  host all clearpost 127.0.0.1/32 scram-sha-256
`;

/** A server with a self-signed certificate for `localhost`, and a role for each line of its pg_hba.conf. */
export async function startPostgres() {
  const home = fs.mkdtempSync(join(tmpdir(), 'clearpost-system-postgres-'));
  const as = { ...account(), cwd: home };
  if (as.uid) fs.chownSync(home, as.uid, as.gid);
  const run = (program, words) => promisify(execFile)(program, words.split(' '), as);
  const running = new Set();
  const stopServer = (name) => running.delete(name) && run(`${BIN}/pg_ctl`, `stop -D ${name} -m immediate`);

  async function startServer(name) {
    const port = await freePort();
    fs.appendFileSync(join(home, name, 'postgresql.conf'), `port = ${port}\n`);
    running.add(name);
    await run(`${BIN}/pg_ctl`, `start -D ${name} -l ${name}.log -w`);
    const sql = (statement) => query(`postgres://postgres@${encodeURIComponent(home)}:${port}/postgres`, statement);
    return { port, sql, stop: () => stopServer(name) };
  }

  const certify = (name, subject, protection = '-nodes') =>
    run(
      'openssl',
      `req -x509 -newkey rsa:2048 ${protection} -subj /CN=${subject} -keyout ${name}.key -out ${name}.crt`,
    );
  await certify('server', 'localhost');
  await certify('client', 'by_certificate', '-passout pass:opens');
  await run(`${BIN}/initdb`, '-D primary -U postgres -E UTF8 --locale=C --no-sync');
  fs.writeFileSync(join(home, 'primary/pg_hba.conf'), HBA);
  fs.appendFileSync(
    join(home, 'primary/postgresql.conf'),
    `listen_addresses = '127.0.0.1'\nunix_socket_directories = '${home}'\nfsync = off\nssl = on
     ssl_cert_file = '${home}/server.crt'\nssl_key_file = '${home}/server.key'\nssl_ca_file = '${home}/client.crt'\n`,
  );
  const primary = await startServer('primary');
  for (const role of ['clearpost', 'tls_only', 'plain_only', 'by_certificate', 'by_cleartext'])
    await primary.sql(`CREATE ROLE ${role} LOGIN PASSWORD '${PASSWORD}'`);

  return {
    ...primary,
    home,
    url: (database, { user = 'clearpost', port = primary.port } = {}) =>
      `postgres://${user}:${PASSWORD}@127.0.0.1:${port}/${database}`,

    /** What psql prints, or null if it cannot connect. */
    psql: (url, statement) =>
      promisify(execFile)(`${BIN}/psql`, ['-XAtwc', statement, url]).then(
        ({ stdout }) => stdout.trim(),
        () => null,
      ),

    async startStandby(name) {
      await run(`${BIN}/pg_basebackup`, `-D ${name} -R -h ${home} -p ${primary.port} -U postgres -c fast --no-sync`);
      onTestFinished(async () => void (await stopServer(name)));
      return startServer(name);
    },

    /** Its port. It has PgBouncer's default settings, and goes when the running test ends. */
    async startPgBouncer(mode) {
      const port = await freePort();
      fs.writeFileSync(join(home, 'users.txt'), `"clearpost" "${PASSWORD}"\n`);
      fs.writeFileSync(
        join(home, `${mode}.ini`),
        `[databases]\n* = host=127.0.0.1 port=${primary.port}\n[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${port}\n` +
          `unix_socket_dir =\nauth_type = scram-sha-256\nauth_file = users.txt\npool_mode = ${mode}\n`,
      );
      const child = spawn(PGBOUNCER, [`${mode}.ini`], as);
      const exited = once(child, 'exit');
      onTestFinished(async () => void (child.kill('SIGKILL'), await exited));
      let log = '';
      child.stderr.on('data', (text) => (log += text));
      await expect.poll(() => log).toContain('process up');
      return port;
    },

    async close() {
      for (const name of running) await stopServer(name);
      fs.rmSync(home, { recursive: true });
    },
  };
}
