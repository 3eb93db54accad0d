import { Injectable } from '@nestjs/common';
import { isOpenPgp, type Keyring, openKeyring, PgpError, type Sealing } from '#libs/files/pgp';
import { TransportError } from '#libs/files/transport';
import { Archive } from '../archive/archive.service.js';
import type { SpooledFile } from '../archive/spooled-file.js';
import { Problem } from '../http/problem.js';
import { StartError } from '../process/start-error.js';
import { readNamedFile } from './named-file.js';
import { PgpSettings } from './pgp.settings.js';

const HEAD_BYTES = 256;

/** OpenPGP for the files that go out and come in. Its library is loaded only once a key is needed. */
@Injectable()
export class Pgp {
  private last?: { files: string; keyring: Keyring };

  constructor(
    private readonly archive: Archive,
    private readonly settings: PgpSettings,
  ) {}

  /** A key that has expired stops only what needs it, and so is not looked for here. */
  async onModuleInit(): Promise<void> {
    if (!this.isSetUp) return;
    await this.keyring().catch((error: Error) => {
      throw new StartError(error.message);
    });
  }

  /** How a batch is to be sealed, if at all. `terms` changes with the settings and the keys. */
  async sealer(): Promise<{ terms: string; seal(name: string, sha256: string): Promise<SpooledFile> } | undefined> {
    const { outbound, armor } = this.settings.pgp;
    if (outbound === 'plain') return undefined;
    const how: Sealing = { sign: outbound.includes('sign'), encrypt: outbound.includes('encrypt'), armor };
    const keyring = await this.keyring();
    return {
      terms: [outbound, armor ? 'armor' : 'binary', ...keyring.fingerprints].join(' '),
      seal: (name, sha256) => this.archive.spoolOurOwn(name, keyring.seal(this.archive.read(sha256), name, how)),
    };
  }

  /**
   * The content of a file, which is the file itself unless it is OpenPGP. Then it is decrypted to the end and its
   * signature checked first, and the caller closes it. Throws PgpError if that fails.
   */
  async contentOf(file: SpooledFile, { isPulled = false } = {}): Promise<SpooledFile> {
    const mustBeSigned = isPulled && this.settings.pgp.requireSignature;
    if (!isOpenPgp(await headOf(file))) {
      if (mustBeSigned) throw new PgpError('It is not signed, and pgp.requireSignature is on.');
      return file;
    }
    if (!this.isSetUp) throw new PgpError('It is an OpenPGP message. Set pgp.keyFile and pgp.theirKeyFile to read it.');
    const opened = (await this.keyring()).open(file.read(), { mustBeSigned });
    return this.archive.spoolIncoming(file.name, opened).catch((error: unknown) => {
      throw error instanceof Problem ? new PgpError(error.message) : error;
    });
  }

  async withContent<T>(file: SpooledFile, isPulled: boolean, work: (content: SpooledFile) => Promise<T>): Promise<T> {
    const content = await this.contentOf(file, { isPulled });
    try {
      return await work(content);
    } finally {
      if (content !== file) await content.close();
    }
  }

  private get isSetUp(): boolean {
    return Boolean(this.settings.pgp.keyFile ?? this.settings.pgp.theirKeyFile);
  }

  /** Unlocking a key is slow on purpose, so it is done again only when a file changes. */
  private async keyring(): Promise<Keyring> {
    const { keyFile, theirKeyFile, passphrase } = this.settings.pgp;
    const [ours, theirs] = await Promise.all([
      readNamedFile('pgp.keyFile', keyFile),
      readNamedFile('pgp.theirKeyFile', theirKeyFile),
    ]).catch((error: TransportError) => {
      throw new PgpError(error.message);
    });
    const files = [ours, theirs].map((bytes) => bytes?.toString('base64')).join();
    if (this.last?.files !== files) this.last = { files, keyring: await openKeyring({ ours, theirs, passphrase }) };
    return this.last.keyring;
  }
}

async function headOf(file: SpooledFile): Promise<Buffer> {
  for await (const head of file.read(HEAD_BYTES)) return head;
  return Buffer.alloc(0);
}
