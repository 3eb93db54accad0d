export { limitBytes, peek, type ByteSource } from './bytes.js';
export { Cursor } from './cursor.js';
export { decodeText, decodeWhole } from './decode.js';
export { unpack, type UnpackedFile } from './unpack.js';
export { SEEMING_BYTES, seemingOf, wrongKind, type Seeming } from './seeming.js';
