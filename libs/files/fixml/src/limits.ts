/** OCC's messages have about 1,000 characters and are four elements deep. */
export const FIXML_LIMITS = { messageCharacters: 1_000_000, depth: 64 } as const;
