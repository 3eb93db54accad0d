import ssh2 from 'ssh2';
import type { NewFile } from '../transport.js';
import type { Session, SftpError } from './session.js';

const { STATUS_CODE } = ssh2.utils.sftp;

// Small enough for every server, and for ssh2 not to split a block into requests that overtake each other.
const BLOCK_BYTES = 30 * 1024;

/** What came before a failure is given too: it may be all of a file that cannot be had again. */
interface Block {
  bytes: Buffer;
  failure?: Error;
}

export async function* download(session: Session, handle: Buffer, requestsInFlight: number): AsyncIterable<Buffer> {
  const ahead: Promise<Block>[] = [];
  // The window opens gradually, so that a small file costs few requests.
  for (let position = 0, window = 1; ; window = Math.min(window * 2, requestsInFlight)) {
    do {
      ahead.push(readBlock(session, handle, position));
      position += BLOCK_BYTES;
    } while (ahead.length < window);
    const { bytes, failure } = await ahead.shift()!;
    if (bytes.length > 0) yield bytes;
    if (failure) throw failure;
    if (bytes.length < BLOCK_BYTES) return;
  }
}

/** Short only at the end of the file: a server may return less than was asked for anywhere. */
async function readBlock(session: Session, handle: Buffer, position: number): Promise<Block> {
  const block = Buffer.allocUnsafe(BLOCK_BYTES);
  let filled = 0;
  try {
    while (filled < BLOCK_BYTES) {
      const count = await session.request<number>((sftp, reply) =>
        sftp.read(handle, block, filled, BLOCK_BYTES - filled, position + filled, reply),
      );
      if (count === 0) break;
      filled += count;
    }
    return { bytes: block.subarray(0, filled) };
  } catch (error) {
    return { bytes: block.subarray(0, filled), failure: error as Error };
  }
}

/** Writes go out in the file's order, without gaps, and each reply is checked. */
export class Upload implements NewFile {
  private readonly unanswered: Promise<void>[] = [];
  private readonly block = Buffer.allocUnsafe(BLOCK_BYTES);
  private filled = 0;
  private position = 0;
  private closing?: Promise<void>;

  constructor(
    private readonly session: Session,
    private readonly handle: Buffer,
    private readonly requestsInFlight: number,
  ) {}

  async append(chunk: Uint8Array): Promise<void> {
    for (let taken = 0; taken < chunk.length;) {
      const part = chunk.subarray(taken, taken + BLOCK_BYTES - this.filled);
      this.block.set(part, this.filled);
      this.filled += part.length;
      taken += part.length;
      if (this.filled === BLOCK_BYTES) await this.sendBlock();
    }
  }

  async flush(): Promise<void> {
    if (this.filled > 0) await this.sendBlock();
    await Promise.all(this.unanswered.splice(0));
  }

  async finish(): Promise<void> {
    await this.flush();
    await this.sync();
    // Some servers store a file only as it closes, and report a full disk then.
    await this.close();
  }

  abandon(): Promise<void> {
    return this.close();
  }

  private async sendBlock(): Promise<void> {
    // ssh2 copies the bytes at once, so the block is free to be filled again.
    const written = this.session.request((sftp, reply) =>
      sftp.write(this.handle, this.block, 0, this.filled, this.position, (error) => reply(error)),
    );
    this.unanswered.push(awaitedLater(written));
    this.position += this.filled;
    this.filled = 0;
    if (this.unanswered.length >= this.requestsInFlight) await this.unanswered.shift();
  }

  private sync(): Promise<void> {
    return this.session.request((sftp, reply) => {
      try {
        sftp.ext_openssh_fsync(this.handle, (error?: SftpError | null) =>
          reply(error?.code === STATUS_CODE.OP_UNSUPPORTED ? null : error),
        );
      } catch {
        // ssh2's only way of saying that the server does not offer it.
        queueMicrotask(() => reply(null));
      }
    });
  }

  private close(): Promise<void> {
    return (this.closing ??= this.session.request((sftp, reply) => sftp.close(this.handle, reply)));
  }
}

/** Keeps a failure from counting as unhandled while earlier requests are still being waited for. */
function awaitedLater<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}
