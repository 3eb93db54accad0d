import type { OlderAlgorithm } from './sftp/algorithms.js';

export interface FileEntry {
  /** Without its folder. */
  name: string;
  size: number;
  /** By the far side's clock, and over SFTP to the second. */
  modified: Date;
}

export type Content = Uint8Array | Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

export interface NewFile {
  append(chunk: Uint8Array): Promise<void>;
  /** Returns once the far side has taken all that was appended. */
  flush(): Promise<void>;
  /** Puts what was appended on disk, and closes the file. */
  finish(): Promise<void>;
  /** Closes the file as it stands. */
  abandon(): Promise<void>;
}

/**
 * A folder, here or on an SFTP server. Paths are relative to it, use `/`, and cannot leave it.
 * Nothing is retried and a lost connection stays lost: only the caller knows what is safe to do again.
 */
export interface Transport {
  /** The URL without its password. */
  readonly location: string;
  /** The files of a folder, hidden ones too, by name. Sub-folders are left out. */
  list(folder?: string): Promise<FileEntry[]>;
  /** Undefined only when the far side says that there is no such file. Any doubt throws. */
  stat(path: string): Promise<FileEntry | undefined>;
  read(path: string): AsyncIterable<Buffer>;
  /**
   * Makes a new file, never replacing one, and returns once it is on disk.
   * A failure removes the part written, unless the connection was lost with it.
   */
  write(path: string, content: Content): Promise<void>;
  /**
   * The steps of a write, for a caller that must act between them. It only opens, writes and closes, which is all that
   * some servers allow. So it is up to the far side to refuse a name that is taken, and a failure removes nothing.
   */
  create(path: string): Promise<NewFile>;
  /** Never replaces a file. After any failure but `exists` or `no-folder` it may have happened: look before acting. */
  rename(from: string, to: string): Promise<void>;
  /** Whether the file was there. */
  remove(path: string): Promise<boolean>;
  /** With its parents, if missing. With no path, the transport's own folder. */
  makeFolder(folder?: string): Promise<void>;
  /** Never fails, and may be called again. */
  close(): Promise<void>;
}

export type PasswordMethod = 'password' | 'keyboard-interactive';

/** All are for SFTP; a folder ignores them. */
export interface TransportOptions {
  /** `SHA256:…` fingerprints, public keys or known_hosts lines, of which the server must hold one. With none, there is no connection. */
  hostKeys?: readonly string[];
  password?: string;
  /** How the password is given where the server offers both ways. With none, a password that is refused one way is given the other. */
  passwordMethod?: PasswordMethod;
  /** The key itself, in OpenSSH or PEM form. */
  privateKey?: string | Buffer;
  passphrase?: string;
  /** Awaited once the host key has passed, before the user name is sent. If it fails, so does the connection. It may name a default for `passwordMethod`. */
  beforeLogin?: () => Promise<PasswordMethod | undefined | void>;
  /** Told how the server took the password, if it did. */
  onPasswordTaken?: (method: PasswordMethod) => void;
  olderAlgorithms?: readonly OlderAlgorithm[];
  /** A `socks5:` or `http:` URL. */
  proxy?: string;
  /** How long the server may stay silent at any step. 30 seconds by default. */
  timeoutMs?: number;
  /** Reads or writes sent ahead of their replies. 32 by default; 1 suits a server that mixes them up. */
  requestsInFlight?: number;
}
