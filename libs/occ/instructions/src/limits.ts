/** Unknown names reported for one instruction. */
export const MAX_UNKNOWN_FIELDS = 50;

/** Characters in one JSON instruction, and its depth. An array of instructions may be of any length. */
export const MAX_JSON_LENGTH = 1_000_000;
export const MAX_JSON_DEPTH = 32;

/** `TotMsg` has seven digits. */
export const MAX_BATCH_MESSAGES = 9_999_999;
