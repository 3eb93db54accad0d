import { Readable } from 'node:stream';
import { StreamableFile } from '@nestjs/common';
import { MEDIA_TYPES } from '#libs/files/tabular';

/** For a route's `downloads`. */
export const TABLE_TYPES = ['text/csv', MEDIA_TYPES.xlsx];

type Content = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;

/** Always an attachment, since the name and the bytes may be a user's. */
export function download(
  content: Content,
  name: string,
  type = 'application/octet-stream',
  length?: number,
): StreamableFile {
  const plain = name.replace(/[^\w. -]/g, '_');
  const encoded = Array.from(Buffer.from(name), (byte) => `%${byte.toString(16).padStart(2, '0')}`).join('');
  const disposition = `attachment; filename="${plain}"${plain === name ? '' : `; filename*=UTF-8''${encoded}`}`;
  return new StreamableFile(Readable.from(content, { objectMode: false }), { type, disposition, length });
}
