import { readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startService } from '../support/service.js';
import { sftpServer } from '../support/sftp.js';

/** A service that pulls from a folder of its own, or over SFTP. */
export async function startPulling(over, { dds = {}, manners = {}, ...given } = {}) {
  const sftp = over === 'sftp' ? await sftpServer({ manners }) : undefined;
  const connection = sftp && { inbound: sftp.url(), sftp: sftp.options };
  const api = await startService({ ...connection, dds: { settleSeconds: 0.01, ...dds }, ...given });
  const folder = sftp?.folder ?? join(api.settings.dataDir, 'inbound');
  let tick = 1_000_000_000;
  return {
    ...api,
    sftp,
    folder,
    names: () => readdirSync(folder).sort(),
    /** Each file is a second younger than the one before, and all are long finished. */
    drop(name, content) {
      writeFileSync(join(folder, name), content);
      utimesSync(join(folder, name), ++tick, tick);
    },
    /** What became of each new file, by name. */
    async pull(options = '') {
      const { status, body } = await api.post(`/v1/dds/pulls${options}`);
      if (status !== 200) throw new Error(body.detail);
      return Object.fromEntries(body.files.map(({ name, outcome }) => [name, outcome]));
    },
    open: async () => (await api.all('/v1/exceptions')).map(({ kind }) => kind).sort(),
  };
}
