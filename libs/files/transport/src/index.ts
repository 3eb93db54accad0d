export { TransportError, type TransportProblem } from './error.js';
export { openTransport, transportLocation } from './open.js';
export { hostKeyFingerprint } from './sftp/host-key.js';
export type { Content, FileEntry, Transport, TransportOptions } from './transport.js';
