import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** The two folders that a firm sees, by their names on the SFTP server. */
export const SUBMISSIONS = 'submissions';
export const REPORTS = 'reports';

export type Premises = ReturnType<typeof openPremises>;

export function openPremises(folder: string) {
  const root = resolve(folder);
  const made = (...path: string[]) => {
    mkdirSync(join(root, ...path), { recursive: true });
    return join(root, ...path);
  };
  return {
    root,
    served: made('sftp'),
    submissions: made('sftp', SUBMISSIONS),
    reports: made('sftp', REPORTS),
    received: made('received'),
    /** Reports that could be downloaded only once. */
    fetched: made('fetched'),
    /** Reports are written here and then moved, so that each appears whole. */
    staging: made('staging'),
    record: join(root, 'record.jsonl'),
  };
}

/** Made at the first start and kept, so that a firm's settings outlive a restart. */
export function keptSecret({ root }: Premises, name: string, make: () => string): string {
  const path = join(root, name);
  if (!existsSync(path)) {
    writeFileSync(`${path}.new`, make(), { mode: 0o600 });
    renameSync(`${path}.new`, path);
  }
  return readFileSync(path, 'utf8');
}

/** Padded, so that names sort in the order of their numbers. */
export function serial(number: number): string {
  return String(number).padStart(6, '0');
}
