import { setFlagsFromString } from 'node:v8';

/** For work that holds a whole book at once. V8 would let the heap grow to four times what is held. */
export const keepHeapSmall = (): void => setFlagsFromString('--heap-growing-percent=50');
