import { parseAddress } from './address.js';
import { DrivenTransport } from './driven-transport.js';
import { TransportError } from './error.js';
import { folderDriver } from './folder.js';
import { connect } from './sftp/connect.js';
import { SftpDriver } from './sftp/driver.js';
import type { Transport, TransportOptions } from './transport.js';

/** Opens a `file:` or `sftp:` URL. The caller closes it. */
export async function openTransport(url: string, options: TransportOptions = {}): Promise<Transport> {
  const { location, root, server } = parseAddress(url);
  if (!server) return new DrivenTransport(location, root, folderDriver);
  try {
    const session = await connect(server, options);
    return new DrivenTransport(location, root, new SftpDriver(session, options.requestsInFlight));
  } catch (error) {
    if (!(error instanceof TransportError)) throw error;
    throw new TransportError(error.problem, `Could not connect to ${location}: ${error.message}.`);
  }
}

/** The URL without its password, fit for a log. Throws on one that cannot be opened, without connecting. */
export function transportLocation(url: string): string {
  return parseAddress(url).location;
}

/** Who logs in where, as `user@host:port`. A folder has no account. */
export function transportAccount(url: string): string | undefined {
  const { server } = parseAddress(url);
  return server && `${server.username}@${server.host.toLowerCase()}:${server.port}`;
}
