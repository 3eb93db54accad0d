// The checks on valid instructions that need no database. The service adds what it has stored.
export { findings as screeningFindings } from './codes.js';
export { closedBusinessDate, wrongDayOfExercise } from './dates.js';
export { DeclaredPositions, isDeclaration, SECOND_DECLARATION } from './declarations.js';
export type { Declaration, SecondDeclaration } from './declarations.js';
export { FileScreen, type ScreenOptions } from './file-screen.js';
export { unknownMember } from './members.js';
export { effectOf, labelOf, likelyDuplicate, positionOf, repeatedAllocationId } from './repeats.js';
