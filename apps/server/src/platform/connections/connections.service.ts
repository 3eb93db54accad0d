import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Injectable } from '@nestjs/common';
import { openTransport, type Transport, TransportError, transportLocation } from '#libs/files/transport';
import { StartError } from '../process/start-error.js';
import { ConnectionsSettings } from './connections.settings.js';
import { failedProbe, lookAround, type Probe } from './probe.js';

const DIRECTIONS = ['outbound', 'inbound'] as const;
export type Direction = (typeof DIRECTIONS)[number];

/** The ways to OCC and back. */
@Injectable()
export class Connections {
  constructor(private readonly settings: ConnectionsSettings) {}

  /** Only the default folders are made. A missing one that was named may be a share that is not mounted. */
  async onModuleInit(): Promise<void> {
    try {
      for (const direction of DIRECTIONS) {
        if (!this.settings[direction]) await mkdir(this.defaultFolder(direction), { recursive: true });
        await readKey(this.sftp(direction).keyFile);
      }
    } catch (error) {
      throw new StartError((error as Error).message);
    }
  }

  /** The URL without its password. */
  location(direction: Direction): string {
    return transportLocation(this.url(direction));
  }

  /** Connects, does the work and disconnects. A failure to connect is a `TransportError`. */
  async use<T>(direction: Direction, work: (transport: Transport) => Promise<T>): Promise<T> {
    const url = this.url(direction);
    const { hostKeys, keyFile, passphrase, password, timeoutSeconds, requestsInFlight } = this.sftp(direction);
    const transport = await openTransport(url, {
      hostKeys,
      privateKey: await readKey(keyFile),
      passphrase,
      password: new URL(url).password ? undefined : password,
      timeoutMs: timeoutSeconds * 1000,
      requestsInFlight,
    });
    try {
      return await work(transport);
    } finally {
      await transport.close();
    }
  }

  /** Connects, logs in and lists the folder. It writes nothing there, since OCC could collect it. */
  probe(direction: Direction): Promise<Probe> {
    return this.use(direction, (folder) => lookAround(folder, direction === 'inbound')).catch(failedProbe);
  }

  private url(direction: Direction): string {
    return this.settings[direction] ?? pathToFileURL(this.defaultFolder(direction)).href;
  }

  private defaultFolder(direction: Direction): string {
    return join(this.settings.dataDir, direction);
  }

  private sftp(direction: Direction) {
    const { inbound, ...shared } = this.settings.sftp;
    return direction === 'inbound' ? { ...shared, ...inbound } : shared;
  }
}

/** Read for each connection, so that a key can be replaced without a restart. */
async function readKey(keyFile?: string): Promise<Buffer | undefined> {
  if (!keyFile) return undefined;
  return readFile(keyFile).catch(({ code }: NodeJS.ErrnoException) => {
    // The path is left out: someone may have put the key itself in its place.
    throw new TransportError('invalid', `Cannot read the file that the SFTP setting keyFile names (${code}).`);
  });
}
