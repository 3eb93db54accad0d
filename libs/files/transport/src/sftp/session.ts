import type { Socket } from 'node:net';
import ssh2, { type Client, type SFTPWrapper } from 'ssh2';
import { TransportError } from '../error.js';

const { STATUS_CODE } = ssh2.utils.sftp;

/** ssh2 gives an error a numeric code only when the server itself sent it. */
export type SftpError = Error & { code?: unknown };
export type Reply<T> = (error: SftpError | null | undefined, value?: T) => void;

/** One SFTP connection, on which no request waits for ever: ssh2 alone never answers those made after a drop. */
export class Session {
  private readonly waiting = new Set<(error: TransportError) => void>();
  private silence?: NodeJS.Timeout;
  private ended?: TransportError;

  constructor(
    private readonly sftp: SFTPWrapper,
    private readonly client: Client,
    private readonly socket: Socket,
    private readonly timeoutMs: number,
  ) {
    const lost = () => this.end(connectionLost());
    client.on('error', lost).on('end', lost).on('close', lost);
    sftp.on('error', lost).on('end', lost).on('close', lost);
  }

  request<T = void>(send: (sftp: SFTPWrapper, reply: Reply<T>) => void): Promise<T> {
    if (this.ended) return Promise.reject(this.ended);
    return new Promise((resolve, reject) => {
      send(this.sftp, (error, value) => {
        this.waiting.delete(reject);
        this.restartClock();
        if (error) reject(translate(error));
        else resolve(value as T);
      });
      this.waiting.add(reject);
      if (this.waiting.size === 1) this.restartClock();
    });
  }

  close(): void {
    this.client.end();
    this.end(new TransportError('disconnected', 'the connection has been closed'));
  }

  /** The limit is on silence, so a slow transfer may take as long as it needs and a stalled one may not. */
  private restartClock(): void {
    clearTimeout(this.silence);
    if (this.waiting.size === 0) return;
    this.silence = setTimeout(
      () => this.end(new TransportError('timeout', `the server was silent for ${this.timeoutMs} ms`)),
      this.timeoutMs,
    );
  }

  private end(reason: TransportError): void {
    this.ended ??= reason;
    clearTimeout(this.silence);
    for (const reject of this.waiting) reject(this.ended);
    this.waiting.clear();
    this.socket.destroy();
  }
}

function connectionLost(): TransportError {
  return new TransportError('disconnected', 'the connection was lost');
}

function translate({ code, message }: SftpError): TransportError {
  if (code === STATUS_CODE.NO_SUCH_FILE) return new TransportError('not-found', 'there is no such file');
  if (typeof code !== 'number') return connectionLost();
  return new TransportError('failed', `the server says ${JSON.stringify(message)}`);
}
