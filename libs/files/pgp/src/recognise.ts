const ARMOR = /^(?:\xEF\xBB\xBF)?\s*-----BEGIN PGP (SIGNED )?MESSAGE-----/;

/** The packets that a message can start with, by tag, and what the first byte of each may be (RFC 9580, section 5). */
const FIRST_BYTES: Record<number, number[]> = {
  1: [3, 6],
  2: [3, 4, 6],
  3: [4, 5, 6],
  4: [3, 6],
  8: [0, 1, 2, 3],
  10: [0x50],
};

export const armorOf = (head: Buffer): 'message' | 'clear-signed' | undefined => {
  const match = ARMOR.exec(head.toString('latin1'));
  return match ? (match[1] ? 'clear-signed' : 'message') : undefined;
};

/** By the start of a file. */
export function isOpenPgp(head: Buffer): boolean {
  if (armorOf(head)) return true;
  const [first = 0, length = 0] = head;
  if (first < 0x80) return false;
  const isLegacy = first < 0xc0;
  const tag = isLegacy ? (first >> 2) & 0x0f : first & 0x3f;
  const lengthBytes = isLegacy ? [1, 2, 4, 0][first & 3]! : length === 255 ? 5 : length >= 192 && length < 224 ? 2 : 1;
  return FIRST_BYTES[tag]?.includes(head[1 + lengthBytes] ?? -1) ?? false;
}
