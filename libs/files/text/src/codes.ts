import { catalogue } from '#libs/base/findings';

export const findings = catalogue('Files, encodings and archives', {
  'file-too-large': 'The file is larger than the limit.',
  'unpacked-too-large': 'An archive unpacks to more bytes or more files than the limit.',
  'unreadable-archive': 'A gzip or zip file is damaged, cut off, empty, encrypted or packed too many times over.',
  'unsupported-encoding': 'The file is in, or declares, a character encoding that cannot be read.',
  'invalid-encoding': 'The file has bytes that are no text in its encoding, or it mixes two encodings.',
});
