import { crc32 } from 'node:zlib';
import { fromBufferPromise, type Entry, type ZipFile } from 'yauzl';
import { InputError } from '#libs/base/findings';
import { findings } from '../codes.js';
import { enforce } from '../limits.js';

export function damaged(cause: string): InputError {
  const message = `The workbook is damaged (${cause}). Save it again from the spreadsheet.`;
  return new InputError(findings.error('damaged-workbook', '', message));
}

const asInputError = (error: unknown) =>
  error instanceof InputError ? error : damaged(error instanceof Error ? error.message : String(error));

/** The zip file that a workbook is. */
export class Archive {
  private constructor(
    private readonly zip: ZipFile,
    private readonly entries: Map<string, Entry>,
  ) {}

  static async open(bytes: Buffer): Promise<Archive> {
    try {
      const zip = await fromBufferPromise(bytes);
      enforce('archiveEntries', zip.entryCount);
      const entries = new Map<string, Entry>();
      let unpacked = 0;
      for await (const entry of zip.eachEntry()) {
        // The declared size can be trusted: yauzl stops a part that unpacks to more.
        enforce('unpackedBytes', (unpacked += entry.uncompressedSize));
        entries.set(entry.fileName.toLowerCase(), entry);
      }
      return new Archive(zip, entries);
    } catch (error) {
      throw asInputError(error);
    }
  }

  sizeOf(path: string): number | undefined {
    return this.entries.get(path.toLowerCase())?.uncompressedSize;
  }

  async *text(path: string): AsyncGenerator<string> {
    const entry = this.entries.get(path.toLowerCase());
    if (!entry) throw damaged(`${path} is missing`);
    const decoder = new TextDecoder('utf-8', { fatal: true });
    let checksum = 0;
    try {
      for await (const chunk of (await this.zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
        checksum = crc32(chunk, checksum);
        yield decoder.decode(chunk, { stream: true });
      }
    } catch (error) {
      throw asInputError(error);
    }
    // yauzl leaves the checksum to its caller.
    if (checksum !== entry.crc32) throw damaged(`${path} fails its checksum`);
  }
}
