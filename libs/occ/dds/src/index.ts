export { isInstruction } from './classify.js';
export { identify, type Identity, keyOfUpdate } from './identity.js';
export { membersOf } from './members.js';
export { readDds, readDdsMessage, type DdsEntry, type ReadEntry, type SetAsideEntry } from './read.js';
export type * from './records.js';
