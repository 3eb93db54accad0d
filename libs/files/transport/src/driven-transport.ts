import { posix } from 'node:path';
import { compareText } from '#libs/base/collections';
import type { Attributes, Driver } from './driver.js';
import { hasProblem, ifNotFound, nameTaken, TransportError } from './error.js';
import type { Content, FileEntry, NewFile, Transport } from './transport.js';

/** The promises that are the same for a folder and for SFTP, kept once on top of either's driver. */
export class DrivenTransport implements Transport {
  constructor(
    readonly location: string,
    private readonly root: string,
    private readonly driver: Driver,
  ) {}

  list(folder = ''): Promise<FileEntry[]> {
    return this.attempt(`list ${folder || 'the files'}`, async () => {
      const path = this.resolve(folder);
      const files: FileEntry[] = [];
      for (const { name, attributes } of (await this.driver.names(path).catch(ifNotFound)) ?? noFolder(path)) {
        // A file may be collected between the listing and the look at it.
        const found = attributes ?? (await this.lookUp(posix.join(path, name)));
        if (found?.isFile) files.push(entry(name, found));
      }
      return files.sort((a, b) => compareText(a.name, b.name));
    });
  }

  stat(path: string): Promise<FileEntry | undefined> {
    return this.attempt(`look for ${path}`, async () => {
      const found = await this.lookUp(this.resolve(path));
      if (!found) await this.requireFolder(this.root);
      return found && entry(posix.basename(path), found);
    });
  }

  async *read(path: string): AsyncIterable<Buffer> {
    try {
      yield* this.driver.read(this.resolve(path));
    } catch (error) {
      await this.attempt(`read ${path}`, async () => {
        if (hasProblem(error, 'not-found')) await this.requireFolder(this.root);
        throw error;
      });
    }
  }

  write(path: string, content: Content): Promise<void> {
    return this.attempt(`write ${path}`, async () => {
      const target = this.resolve(path);
      // SFTP has no code for "exists", and not every server honours an exclusive open.
      if (await this.lookUp(target)) throw nameTaken();
      const file = await this.open(target);
      try {
        for await (const chunk of content instanceof Uint8Array ? [content] : content) await file.append(chunk);
        await file.finish();
      } catch (error) {
        // The first failure is the one to report.
        await file.abandon().catch(() => {});
        await this.driver.remove(target).catch(() => {});
        throw error;
      }
    });
  }

  async create(path: string): Promise<NewFile> {
    const step = <T>(work: () => Promise<T>) => this.attempt(`write ${path}`, work);
    const file = await step(() => this.open(this.resolve(path)));
    return {
      append: (chunk) => step(() => file.append(chunk)),
      flush: () => step(() => file.flush()),
      finish: () => step(() => file.finish()),
      abandon: () => file.abandon().catch(() => {}),
    };
  }

  rename(from: string, to: string): Promise<void> {
    return this.attempt(`rename ${from} to ${to}`, async () => {
      const [source, target] = [this.resolve(from), this.resolve(to)];
      try {
        await this.driver.rename(source, target);
      } catch (error) {
        // "No such file" is also the reply for a missing folder, and must not pass for "already renamed".
        if (hasProblem(error, 'not-found')) await this.requireFolder(posix.dirname(target));
        throw error;
      }
    });
  }

  remove(path: string): Promise<boolean> {
    return this.attempt(`remove ${path}`, async () => {
      const removed = await this.driver.remove(this.resolve(path)).then(() => true, ifNotFound);
      if (!removed) await this.requireFolder(this.root);
      return removed ?? false;
    });
  }

  makeFolder(folder = ''): Promise<void> {
    return this.attempt(`make the folder${folder && ` ${folder}`}`, () => this.makeWithParents(this.resolve(folder)));
  }

  close(): Promise<void> {
    return this.driver.close();
  }

  private async open(path: string): Promise<NewFile> {
    return (await this.driver.create(path).catch(ifNotFound)) ?? noFolder(posix.dirname(path));
  }

  private async makeWithParents(path: string): Promise<void> {
    const found = await this.lookUp(path);
    if (found?.isFile) throw new TransportError('exists', `${path} is a file`);
    if (found) return;
    if (posix.dirname(path) !== path) await this.makeWithParents(posix.dirname(path));
    try {
      await this.driver.makeFolder(path);
    } catch (error) {
      // Another worker may have just made it.
      if (!(await this.lookUp(path))) throw error;
    }
  }

  private lookUp(path: string): Promise<Attributes | undefined> {
    return this.driver.stat(path).catch(ifNotFound);
  }

  private async requireFolder(path: string): Promise<void> {
    const found = await this.lookUp(path);
    if (!found || found.isFile) noFolder(path);
  }

  private resolve(path: string): string {
    if (path.startsWith('/') || path.includes('\0') || path.split(/[/\\]/).includes('..')) {
      throw new TransportError('invalid', 'a path must be relative and stay inside the folder');
    }
    return posix.join(this.root, path);
  }

  private async attempt<T>(action: string, work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof TransportError)) throw error;
      throw new TransportError(error.problem, `Could not ${action} at ${this.location}: ${error.message}.`);
    }
  }
}

function entry(name: string, { size, modified }: Attributes): FileEntry {
  return { name, size, modified };
}

function noFolder(path: string): never {
  throw new TransportError('no-folder', `there is no folder ${path}`);
}
