import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import * as openpgp from 'openpgp';
import { type ByteSource, peek } from '#libs/files/text';
import { PgpError } from './error.js';
import { fitToEncrypt, readKeys, unlock } from './keys.js';
import { armorOf } from './recognise.js';

export interface KeyFiles {
  ours?: Buffer;
  theirs?: Buffer;
  passphrase?: string;
}

export interface Sealing {
  sign: boolean;
  encrypt: boolean;
  armor: boolean;
}

type Signatures = Awaited<ReturnType<typeof openpgp.verify>>['signatures'];
type Chunks = AsyncIterable<Uint8Array | string>;

/** The far side's clock may be ahead, and a signature from the future would not pass. */
const CLOCK_SLACK_MS = 10 * 60_000;

// Streams, so that a large file is never in memory. `open` says what the caller owes for that.
const config = { allowUnauthenticatedStream: true, maxDecompressedMessageSize: 4 * 2 ** 30 };

/** The firm's private keys and the far side's public ones. */
export class Keyring {
  private constructor(
    private readonly ours: openpgp.PrivateKey[],
    private readonly theirs: openpgp.Key[],
  ) {}

  static async open({ ours, theirs, passphrase }: KeyFiles): Promise<Keyring> {
    const unlocked = (await readKeys(ours, "The firm's")).map((key) => unlock(key, passphrase));
    return new Keyring(await Promise.all(unlocked), await readKeys(theirs, "The far side's"));
  }

  /** Of sub-keys too. */
  get fingerprints(): string[] {
    return [...this.ours, ...this.theirs].flatMap((key) => key.getKeys().map((each) => each.getFingerprint()));
  }

  async *seal(content: ByteSource, name: string, { sign, encrypt, armor }: Sealing): AsyncGenerator<Uint8Array> {
    try {
      const filename = name.replace(/\.(pgp|gpg|asc)$/i, '');
      const message = await openpgp.createMessage({ binary: toWeb(content), filename });
      // The overloads want the format as a literal. Either gives a stream.
      const how = { message, signingKeys: sign ? this.ours.slice(0, 1) : [], format: armor ? 'armored' : 'binary' };
      const options = how as typeof how & { format: 'binary' };
      const sealed: unknown = encrypt
        ? await openpgp.encrypt({ ...options, encryptionKeys: await fitToEncrypt(this.theirs) })
        : await openpgp.sign(options);
      yield* bytesOf(sealed as Chunks);
    } catch (error) {
      throw new PgpError(`It cannot be sealed with OpenPGP: ${(error as Error).message}.`);
    }
  }

  /** Trust none of the bytes until the last has come without an error: only then are integrity and signature known. */
  async *open(sealed: ByteSource, { mustBeSigned = false } = {}): AsyncGenerator<Uint8Array> {
    try {
      const { data, signatures } = await this.read(sealed);
      yield* bytesOf(data);
      await this.requireTheirs(signatures, mustBeSigned);
    } catch (error) {
      throw error instanceof PgpError
        ? error
        : new PgpError(`OpenPGP cannot open it: ${(error as Error).message}.`, true);
    }
  }

  private async read(sealed: ByteSource): Promise<{ data: Chunks | string[]; signatures: Signatures }> {
    const { head, source } = await peek(sealed, 256);
    const armor = armorOf(head);
    const checks = { verificationKeys: this.theirs, date: new Date(Date.now() + CLOCK_SLACK_MS), config };
    if (armor === 'clear-signed') {
      const message = await openpgp.readCleartextMessage({ cleartextMessage: (await buffer(source)).toString() });
      const { data, signatures } = await openpgp.verify({ message, ...checks });
      return { data: [data], signatures };
    }
    const message: openpgp.Message<openpgp.WebStream<string | Uint8Array>> = armor
      ? await openpgp.readMessage({ armoredMessage: toWeb(textOf(source)), config })
      : await openpgp.readMessage({ binaryMessage: toWeb(source), config });
    const recipients = message.getEncryptionKeyIDs();
    const isOurs = (id: openpgp.KeyID) => /^0+$/.test(id.toHex()) || this.ours.some((key) => key.getKeys(id).length);
    if (recipients.length && !recipients.some(isOurs))
      throw new PgpError(`It is encrypted to the key ${idsOf(recipients)}, which is not in pgp.keyFile.`);
    const options = { message, format: 'binary', ...checks } as const;
    const { data, signatures } = recipients.length
      ? await openpgp.decrypt({ ...options, decryptionKeys: this.ours })
      : await openpgp.verify(options);
    return { data: data as Chunks, signatures };
  }

  /** Without their key, a signature says nothing either way. */
  private async requireTheirs(signatures: Signatures, mustBeSigned: boolean): Promise<void> {
    const verdicts = await Promise.allSettled(signatures.map(({ verified }) => verified));
    if (!signatures.length && mustBeSigned) throw new PgpError('It is not signed, and pgp.requireSignature is on.');
    if (!signatures.length || !this.theirs.length || verdicts.some(({ status }) => status === 'fulfilled')) return;
    const { message } = (verdicts[0] as PromiseRejectedResult).reason as Error;
    const signers = idsOf(signatures.map(({ keyID }) => keyID));
    throw new PgpError(`Its signature, by the key ${signers}, does not pass against pgp.theirKeyFile: ${message}.`);
  }
}

const idsOf = (ids: openpgp.KeyID[]) => ids.map((id) => id.toHex().toUpperCase()).join(' or ');

const toWeb = <T extends Uint8Array | string>(source: Iterable<T> | AsyncIterable<T>) =>
  Readable.toWeb(Readable.from(source, { highWaterMark: 1 })) as unknown as openpgp.WebStream<T>;

async function* textOf(source: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  for await (const bytes of source) yield decoder.decode(bytes, { stream: true });
}

async function* bytesOf(chunks: Chunks | string[]): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) yield typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
}
