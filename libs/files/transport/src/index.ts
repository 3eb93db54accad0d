export { isRefusal, TransportError, type TransportProblem } from './error.js';
export { openTransport, transportAccount, transportLocation } from './open.js';
export { OLDER_ALGORITHMS } from './sftp/algorithms.js';
export { hostKeyFingerprint, isHostKeyPin } from './sftp/host-key.js';
export { parseProxy } from './sftp/proxy.js';
export type { Content, FileEntry, NewFile, PasswordMethod, Transport, TransportOptions } from './transport.js';
