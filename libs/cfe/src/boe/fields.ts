import { Decimal } from '#libs/base/decimal';
import { base36, EXEC_ID_WIDTH, FieldError, Fields, matching, type Value } from '../values.js';
import { LAYOUTS, type Field, type FieldName, type MessageName } from './layouts.js';

const id = (width: number): Value<string> => ({
  rule: 'an id',
  read: (text) => base36(BigInt(text).toString(36), width),
});

export const EXEC_ID = id(EXEC_ID_WIDTH);
export const ORDER_ID = id(12);
const COUNT: Value<number> = { rule: 'a count', read: Number };
export const PRICE: Value<string> = { rule: 'a price', read: (text) => text };
export const TIME = matching('nanoseconds since 1970', /^[1-9]\d{18}$/, (text) =>
  new Date(Number(BigInt(text) / 1_000_000n)).toISOString(),
);

/** A field that the message's layout lacks reads as blank, so that futures and options share their readers. */
export class BoeFields extends Fields<FieldName> {
  constructor(
    readonly name: MessageName,
    private readonly bytes: Buffer,
  ) {
    super();
  }

  /** The repetitions of a repeating group, each read by the names of the first. */
  group(count: FieldName, length: number): BoeFields[] {
    return Array.from(
      { length: this.optional(count, COUNT) ?? 0 },
      (_, index) => new BoeFields(this.name, this.bytes.subarray(index * length)),
    );
  }

  protected text(name: FieldName): string | undefined {
    const fields: Partial<Record<FieldName, Field>> = LAYOUTS[this.name].fields;
    if (!fields[name]) return undefined;
    const [offset, length, type] = fields[name];
    if (offset + length > this.bytes.length) throw new FieldError(name, 'lies past the end of the message');
    if (type === 'text')
      return this.bytes.toString('latin1', offset, offset + length).replace(/[\0 ]+$/, '') || undefined;
    if (type === 'price') return new Decimal(this.bytes.readBigInt64LE(offset).toString()).div(10_000).toString();
    return String(length === 8 ? this.bytes.readBigUInt64LE(offset) : this.bytes.readUIntLE(offset, length));
  }
}
