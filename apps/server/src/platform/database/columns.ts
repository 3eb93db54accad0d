import { Column } from 'typeorm';

/** A bigint that is a count, such as of bytes, and so fits a number. Ids stay strings. */
export const CountColumn = () => Column('bigint', { transformer: { to: (count: unknown) => count, from: Number } });
