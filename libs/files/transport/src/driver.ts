import type { NewFile } from './transport.js';

export interface Attributes {
  isFile: boolean;
  size: number;
  modified: Date;
}

/** The bare operations of one kind of far side, on whole paths. Each fails with a TransportError. */
export interface Driver {
  /** Attributes come along where the listing has them for free. */
  names(folder: string): Promise<{ name: string; attributes?: Attributes }[]>;
  stat(path: string): Promise<Attributes>;
  read(path: string): AsyncIterable<Buffer>;
  create(path: string): Promise<NewFile>;
  rename(from: string, to: string): Promise<void>;
  remove(path: string): Promise<void>;
  makeFolder(path: string): Promise<void>;
  close(): Promise<void>;
}
