import { InputError } from '#libs/base/findings';
import { findings } from './codes.js';

export function unreadableArchive(cause: string): InputError {
  const message = `The archive cannot be unpacked: ${cause}. Fetch it again, or hand in the unpacked file.`;
  return new InputError(findings.error('unreadable-archive', '', message));
}

export function tooMuchPacked(limit: string): InputError {
  const message = `The archive unpacks to more than the limit of ${limit}. Hand in its files one at a time.`;
  return new InputError(findings.error('unpacked-too-large', '', message));
}
