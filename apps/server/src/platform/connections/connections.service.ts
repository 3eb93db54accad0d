import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Inject, Injectable } from '@nestjs/common';
import { openTransport, type Transport, transportAccount, transportLocation } from '#libs/files/transport';
import type { Transaction } from '../database/sql.js';
import { StartError } from '../process/start-error.js';
import { ConnectionsSettings } from './connections.settings.js';
import { type LoginGuard, Logins } from './logins.service.js';
import { readNamedFile } from './named-file.js';
import { failedProbe, lookAround, type Probe } from './probe.js';

export const DIRECTIONS = ['outbound', 'inbound'] as const;
export type Direction = (typeof DIRECTIONS)[number];

/** The ways to OCC and back. */
@Injectable()
export class Connections {
  constructor(
    @Inject(Logins) private readonly logins: LoginGuard,
    private readonly settings: ConnectionsSettings,
  ) {}

  /** Only the default folders are made. A missing one that was named may be a share that is not mounted. */
  async onModuleInit(): Promise<void> {
    try {
      for (const direction of DIRECTIONS) {
        if (!this.settings[direction]) await mkdir(this.defaultFolder(direction), { recursive: true });
        await this.options(direction);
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
    const transport = await this.open(direction);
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

  /** On an operator's word, a login that was refused may be tried once more without waiting. */
  async allowLogin(tx: Transaction, direction: Direction): Promise<void> {
    const account = transportAccount(this.url(direction));
    if (account) await this.logins.allowAnother(tx, account);
  }

  private async open(direction: Direction): Promise<Transport> {
    const url = this.url(direction);
    const account = transportAccount(url);
    if (!account) return openTransport(url);
    const options = await this.options(direction);
    const { privateKey, password = new URL(url).password, passwordMethod } = options;
    const secrets = JSON.stringify([privateKey?.toString(), password, passwordMethod]);
    return this.logins.attempt({ account, secrets }, (hooks) => openTransport(url, { ...options, ...hooks }));
  }

  private async options(direction: Direction) {
    const { hostKeys = [], knownHostsFile, keyFile, password, proxy, timeoutSeconds, ...rest } = this.sftp(direction);
    const knownHosts = await readNamedFile('sftp.knownHostsFile', knownHostsFile);
    return {
      ...rest,
      hostKeys: [...hostKeys, ...(knownHosts?.toString().split(/\r\n?|\n/) ?? [])],
      privateKey: await readNamedFile('sftp.keyFile', keyFile),
      password: new URL(this.url(direction)).password ? undefined : password,
      proxy: proxy === 'none' ? undefined : proxy,
      timeoutMs: timeoutSeconds * 1000,
    };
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
