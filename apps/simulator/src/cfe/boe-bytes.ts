import { Decimal } from '#libs/base/decimal';

/** BOE's data types. A message is its fields end to end, so this side knows lengths and never an offset. */

export const blank = (length: number): Buffer => Buffer.alloc(length);

export function text(length: number, value = ''): Buffer {
  if (value.length > length) throw new RangeError(`"${value}" does not fit a field of ${length} bytes.`);
  return Buffer.from(value.padEnd(length, '\0'), 'latin1');
}

export function binary(length: number, value: number | bigint = 0): Buffer {
  const bytes = blank(8);
  bytes.writeBigUInt64LE(BigInt.asUintN(64, BigInt(value)));
  return bytes.subarray(0, length);
}

export const price = (value: string): Buffer => binary(8, BigInt(new Decimal(value).times(10_000).toString()));
export const date = (value = ''): Buffer => binary(4, Number(value.replaceAll('-', '')));
export const dateTime = (value: string): Buffer => binary(8, BigInt(Date.parse(value)) * 1_000_000n);

export function boeMessage(type: number, fields: Buffer[], { unit = 0, sequence = 0 } = {}): Buffer {
  const rest = Buffer.concat([binary(2, type), binary(1, unit), blank(1), binary(4, sequence), ...fields]);
  return Buffer.concat([Buffer.from([0xb0, 0xe3]), binary(2, rest.length + 2), rest]);
}
