import ssh2, { type FileEntryWithStats, type Stats } from 'ssh2';
import type { Attributes, Driver } from '../driver.js';
import { ifNotFound, nameTaken } from '../error.js';
import type { NewFile } from '../transport.js';
import type { Session, SftpError } from './session.js';
import { download, Upload } from './transfer.js';

const { STATUS_CODE } = ssh2.utils.sftp;

export class SftpDriver implements Driver {
  constructor(
    private readonly session: Session,
    private readonly requestsInFlight = 32,
  ) {}

  // Page by page, so that the time-out is for each reply and not for the whole of a large folder.
  async names(folder: string): ReturnType<Driver['names']> {
    const handle = await this.session.request<Buffer>((sftp, reply) => sftp.opendir(folder, reply));
    try {
      const entries: FileEntryWithStats[] = [];
      for (let page; (page = await this.nextPage(handle));) entries.push(...page);
      return entries.map(({ filename, attrs }) => ({
        name: filename,
        // A listing describes a link and not its file, and some servers list names alone.
        attributes: attrs.isFile() || attrs.isDirectory() ? attributes(attrs) : undefined,
      }));
    } finally {
      await this.release(handle);
    }
  }

  async stat(path: string): Promise<Attributes> {
    return attributes(await this.session.request<Stats>((sftp, reply) => sftp.stat(path, reply)));
  }

  async *read(path: string): AsyncIterable<Buffer> {
    const handle = await this.session.request<Buffer>((sftp, reply) => sftp.open(path, 'r', reply));
    try {
      yield* download(this.session, handle, this.requestsInFlight);
    } finally {
      await this.release(handle);
    }
  }

  async create(path: string): Promise<NewFile> {
    const handle = await this.session.request<Buffer>((sftp, reply) =>
      sftp.open(path, 'wx', (error: SftpError | undefined, opened) =>
        // A mailbox may know no exclusive open.
        error?.code === STATUS_CODE.OP_UNSUPPORTED ? sftp.open(path, 'w', reply) : reply(error, opened),
      ),
    );
    return new Upload(this.session, handle, this.requestsInFlight);
  }

  // The protocol's rename refuses a name that is taken, but with no code to say so, and some servers overwrite anyway.
  async rename(from: string, to: string): Promise<void> {
    if (await this.stat(to).catch(ifNotFound)) throw nameTaken();
    await this.session.request((sftp, reply) => sftp.rename(from, to, reply));
  }

  remove(path: string): Promise<void> {
    return this.session.request((sftp, reply) => sftp.unlink(path, reply));
  }

  makeFolder(path: string): Promise<void> {
    return this.session.request((sftp, reply) => sftp.mkdir(path, reply));
  }

  close(): Promise<void> {
    this.session.close();
    return Promise.resolve();
  }

  private nextPage(handle: Buffer): Promise<FileEntryWithStats[] | undefined> {
    return this.session.request((sftp, reply) =>
      sftp.readdir(handle, (error: SftpError | undefined, page) =>
        error?.code === STATUS_CODE.EOF ? reply(null) : reply(error, page),
      ),
    );
  }

  /** What was read stands, whether or not its handle closes. */
  private release(handle: Buffer): Promise<void> {
    return this.session.request((sftp, reply) => sftp.close(handle, reply)).catch(() => {});
  }
}

function attributes(stats: Stats): Attributes {
  return { isFile: !stats.isDirectory(), size: stats.size, modified: new Date(stats.mtime * 1000) };
}
