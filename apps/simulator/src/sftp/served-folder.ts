import * as fs from 'node:fs';
import { basename, dirname, join, posix, sep } from 'node:path';
import ssh2, { type Attributes, type FileEntry } from 'ssh2';
import type { Manners } from './manners.js';

const { OPEN_MODE } = ssh2.utils.sftp;

const OPEN_FLAGS = [
  [OPEN_MODE.APPEND, fs.constants.O_APPEND],
  [OPEN_MODE.CREAT, fs.constants.O_CREAT],
  [OPEN_MODE.TRUNC, fs.constants.O_TRUNC],
  [OPEN_MODE.EXCL, fs.constants.O_EXCL],
] as const;

/** A client's path as seen from the served folder, above which `..` cannot climb. */
export function servedPath(path: string): string {
  return posix.resolve('/', path);
}

interface Habits {
  manners?: Partial<Manners>;
  uploadFolder?: string;
  fetchedFolder?: string;
}

/** The file system as a client sees it. Synchronous, so that each operation is one step to all other clients. */
export class ServedFolder {
  private readonly root: string;
  private readonly uploads = new Map<number, string>();

  constructor(
    folder: string,
    private readonly habits: Habits,
    private readonly onUploaded: (path: string) => void,
  ) {
    this.root = fs.realpathSync(folder);
  }

  isUploading(path: string): boolean {
    return [...this.uploads.values()].includes(servedPath(path));
  }

  open(path: string, mode: number): number {
    const writes = mode & OPEN_MODE.WRITE;
    const access = writes ? fs.constants.O_RDWR : fs.constants.O_RDONLY;
    const flags = OPEN_FLAGS.reduce((all, [asked, flag]) => (mode & asked ? all | flag : all), access);
    if (!writes) this.requireAllowed('read', path);
    const descriptor = fs.openSync(this.locate(path), flags);
    if (writes) this.uploads.set(descriptor, servedPath(path));
    else if (this.habits.manners?.downloadOnce) this.giveAway(path);
    return descriptor;
  }

  close(descriptor: number): void {
    const upload = this.uploads.get(descriptor);
    this.uploads.delete(descriptor);
    fs.closeSync(descriptor);
    if (upload) this.onUploaded(upload);
  }

  stat(path: string): Attributes {
    this.requireAllowed('stat', path);
    const found = attributes(fs.statSync(this.locate(path)));
    return { ...found, mtime: found.mtime + (this.habits.manners?.statSkewSeconds ?? 0) };
  }

  list(path: string): FileEntry[] {
    this.requireAllowed('list', path);
    const folder = this.locate(path);
    return fs.readdirSync(folder).flatMap((filename) => {
      const stats = fs.lstatSync(join(folder, filename), { throwIfNoEntry: false });
      return stats ? [{ filename, longname: filename, attrs: attributes(stats) }] : [];
    });
  }

  rename(from: string, to: string): void {
    this.requireAllowed('rename', from);
    if (fs.existsSync(this.locate(to))) throw new Error('The name is taken.');
    fs.renameSync(this.locate(from), this.locate(to));
  }

  remove(path: string): void {
    this.requireAllowed('remove', path);
    fs.unlinkSync(this.locate(path));
  }

  makeFolder(path: string): void {
    fs.mkdirSync(this.locate(path));
  }

  private takesUploads(path: string): boolean {
    return posix.join(servedPath(path), '/').startsWith(posix.join('/', this.habits.uploadFolder ?? '', '/'));
  }

  private requireAllowed(operation: Manners['forbid'][number], path: string): void {
    if (this.habits.manners?.forbid?.includes(operation) && this.takesUploads(path))
      throw Object.assign(new Error('Not allowed.'), { code: 'EACCES' });
  }

  private giveAway(path: string): void {
    const { uploadFolder, fetchedFolder } = this.habits;
    if (uploadFolder && this.takesUploads(path)) return;
    if (fetchedFolder) fs.renameSync(this.locate(path), join(fetchedFolder, basename(path)));
    else fs.unlinkSync(this.locate(path));
  }

  /** Clients cannot make links, but one that is already in the folder must not lead out of it either. */
  private locate(path: string): string {
    const local = join(this.root, servedPath(path));
    let existing = local;
    while (!fs.lstatSync(existing, { throwIfNoEntry: false })) existing = dirname(existing);
    if (!(fs.realpathSync(existing) + sep).startsWith(this.root + sep)) {
      throw Object.assign(new Error('Outside the served folder.'), { code: 'EACCES' });
    }
    return local;
  }
}

export function attributes({ mode, uid, gid, size, atimeMs, mtimeMs }: fs.Stats): Attributes {
  return { mode, uid, gid, size, atime: Math.floor(atimeMs / 1000), mtime: Math.floor(mtimeMs / 1000) };
}
