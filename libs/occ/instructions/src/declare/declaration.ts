import type { Calendar } from '#libs/base/calendar';
import type { Code } from '../codes.js';
import { date, optional, text, type Field, type FieldDescriptor } from './field.js';

/** Fields that JSON nests under one key, such as `account`. */
export interface Group<F = Record<string, Field>> {
  label: string;
  fields: F;
}

type Fields = Record<string, Field | Group>;
type Held<F> = F extends Group<infer Inner> ? Values<Inner> : F extends Field<infer T> ? T : never;
type Flat<T> = { [K in keyof T]: T[K] } & {};

/** What checked fields hold. */
export type Values<F> = Flat<
  { [K in keyof F as undefined extends Held<F[K]> ? never : K]: Held<F[K]> } & {
    [K in keyof F as undefined extends Held<F[K]> ? K : never]?: Held<F[K]>;
  }
>;

/** An instruction under check: it has its groups, but lacks every value that is absent or wrong. */
export type Draft<T> = { [K in keyof T as T[K] extends object ? K : never]: Partial<T[K]> } & {
  [K in keyof T as T[K] extends object ? never : K]?: T[K];
};

export interface CheckOptions {
  /** By default, the holidays by rule. */
  calendar?: Calendar;
  /** What a contract date is far from, if it is before the business date or there is none. */
  today?: string;
  /** For instructions that have none. */
  businessDate?: string;
  /** MICs to accept in CMTA transfers, beyond those that Clearpost knows. */
  extraExchanges?: readonly string[];
  /** Demand a quantity on a DNED or EED that covers the whole position. */
  requireQuantityWithAll?: boolean;
}

/** What a rule may ask and say. Paths are JSON paths; findings show them as the user wrote them. */
export interface Checking {
  options: CheckOptions;
  /** Whether the user gave the field, rightly or wrongly. */
  given(path: string): boolean;
  error(code: Code, path: string, message: string): void;
  warning(code: Code, path: string, message: string): void;
}

/** A rule across fields. `says` is its line on the reference page. */
export interface Rule<T> {
  says: string;
  check(this: void, draft: T, checking: Checking): void;
}

const everyInstruction = {
  businessDate: date({ fixml: '@BizDt', label: 'Business date', help: 'The OCC business day that it is for.' }),
  reference: optional(
    text(100, { label: 'Reference', help: 'Your own id, unique for a member and business date. Never sent to OCC.' }),
  ),
};

type Declared<Type, F> = Flat<{ type: Type } & Values<typeof everyInstruction & F>>;

interface Page<Type, T> {
  type: Type;
  title: string;
  purpose: string;
  /** The FIXML message, and the attributes that always have the same value in it. */
  message: string;
  fixed: Record<string, string>;
  /** Elements that the layout forbids for a reason worth telling. */
  refused?: { fixml: string; code: Code; message: string }[];
  rules: Rule<Draft<T>>[];
  /** What will happen, in plain words. */
  describe(instruction: T): string;
  /** No later instruction takes it back. */
  irrevocable?: boolean;
}

export interface Declaration<Type = string, T = unknown> extends Page<Type, T> {
  /** In the order of canonical JSON, which is also the order of FIXML's elements. */
  fields: FieldDescriptor[];
  /** The label of each group, by its key. */
  groups: Record<string, string>;
}

const flatten = (fields: Fields, prefix = ''): FieldDescriptor[] =>
  Object.entries(fields).flatMap(([key, field]) =>
    'fields' in field ? flatten(field.fields, `${key}.`) : { path: prefix + key, ...field },
  );

/** Declares an instruction type. Its checks, its FIXML, its schemas and its reference page all come from this. */
export function instructionType<Type extends string, F extends Fields>(
  page: { type: Type; fields: F } & NoInfer<Page<Type, Declared<Type, F>>>,
): Declaration<Type, Declared<Type, F>> {
  const groups = Object.entries(page.fields).flatMap(([key, field]): [string, string][] =>
    'fields' in field ? [[key, field.label]] : [],
  );
  return { ...page, fields: flatten({ ...everyInstruction, ...page.fields }), groups: Object.fromEntries(groups) };
}
