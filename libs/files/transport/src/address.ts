import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { TransportError } from './error.js';

export interface SftpServer {
  host: string;
  port: number;
  username: string;
  password?: string;
}

export interface Address {
  /** The URL without its password. */
  location: string;
  root: string;
  server?: SftpServer;
}

export function parseAddress(text: string): Address {
  try {
    const url = new URL(text);
    // A bare ? or # would silently cut a folder's name or a password short.
    if (!/[?#]/.test(text)) {
      if (url.protocol === 'file:') return folderAddress(text.trim().slice('file:'.length), url);
      if (url.protocol === 'sftp:' && url.hostname && url.username) return sftpAddress(url);
    }
  } catch {
    // The parser's error would repeat the URL, password and all.
  }
  throw new TransportError(
    'invalid',
    'The URL must be file:///folder or sftp://user@host:port/folder, with any of % # ? in it percent-encoded.',
  );
}

function folderAddress(written: string, url: URL): Address {
  // A URL parser reads file:outbound as /outbound.
  const root = resolve(written.startsWith('/') ? fileURLToPath(url) : decodeURIComponent(written));
  return { location: pathToFileURL(root).href, root };
}

function sftpAddress(url: URL): Address {
  return {
    location: `sftp://${url.username}@${url.host}${url.pathname}`,
    // As in curl, /~/ is the account's home folder, which is also where a URL with no path leads.
    root: decodeURIComponent(url.pathname).replace(/^\/~(?=\/|$)/, '.') || '.',
    server: {
      host: url.hostname.replace(/^\[|\]$/g, ''),
      port: Number(url.port || 22),
      username: decodeURIComponent(url.username),
      password: decodeURIComponent(url.password) || undefined,
    },
  };
}
