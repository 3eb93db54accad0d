// Each plays one kind of step, and notes what its caller was told. One that finds nothing to act on gives 'skipped'.
export { allocate, bust } from './allocating.js';
export { answer, handIn, outcome, repair, reverse, tidy } from './answering.js';
export { approve, cancel, cancelUpload, decline } from './deciding.js';
export { clock, intervene, mend, outage, pause, resume, send, work } from './sending.js';
export { race, retry, submit, upload } from './submitting.js';
