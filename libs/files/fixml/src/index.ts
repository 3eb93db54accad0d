export { checkMessageCount, readCountedFixml } from './count.js';
export type { Envelope, FixmlMessage, PlacedElement, XmlElement } from './element.js';
export { FIXML_LIMITS } from './limits.js';
export { locate } from './locate.js';
export { readFixml, requireFixml } from './read.js';
export { writeElement, writeStartTag } from './write.js';
