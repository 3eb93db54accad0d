/** What a field may hold. `codes` gives FIXML's code for each JSON value. */
export type Format =
  | { kind: 'text'; maxLength: number; usualLength?: number }
  | { kind: 'remarks'; maxLength: number; keptLength: number }
  | { kind: 'member' }
  | { kind: 'integer'; min: number; max: number }
  | { kind: 'decimal'; wholeDigits: number; decimals: number; signed?: true }
  | { kind: 'date'; compactInFixml: boolean }
  | { kind: 'choice'; choices: string[]; codes: Record<string, string> }
  | { kind: 'boolean'; codes: { true: string; false?: string } }
  | { kind: 'exchange'; choices: string[] };

export interface About {
  label: string;
  help: string;
  /** Its place in the message, such as `Pty[@R=4]/Sub[@Typ=26]/@ID`. Absent if it is never sent. */
  fixml?: string;
}

interface Presence {
  /** Whether JSON must give it. FIXML must also give a field that has a default. */
  required: boolean;
  default?: string;
  /** A second attribute that the value settles, as one side's buy settles the other's sell. */
  mirror?: { fixml: string; codes: Record<string, string>; rule: string };
}

/** A field as plain data, for forms, tables and schemas. `path` is its JSON path. */
export type FieldDescriptor = Format & About & Presence & { path: string };

export type Value = string | number | boolean;

declare const holds: unique symbol;

/** `T` is what a checked instruction holds here; it exists for the compiler alone. */
export type Field<T = Value | undefined> = Format & About & Presence & { [holds]?: [T] };

const field = <T>(about: About, format: Format): Field<T> => ({ ...about, ...format, required: true });

export const optional = <T>(of: Field<T>): Field<T | undefined> => ({ ...of, required: false });

export const withDefault = <T extends string>(value: NoInfer<T>, of: Field<T>): Field<T> => ({
  ...of,
  required: false,
  default: value,
});

export const text = (maxLength: number, about: About) => field<string>(about, { kind: 'text', maxLength });

/** Longer than `usualLength` is a warning. */
export const textUsually = (usualLength: number, maxLength: number, about: About) =>
  field<string>(about, { kind: 'text', maxLength, usualLength });

export const signedDecimal = (wholeDigits: number, decimals: number, about: About) =>
  field<string>(about, { kind: 'decimal', wholeDigits, decimals, signed: true });

export const member = (about: About) => field<string>(about, { kind: 'member' });

export const decimal = (wholeDigits: number, decimals: number, about: About) =>
  field<string>(about, { kind: 'decimal', wholeDigits, decimals });

export const date = (about: About, { compactInFixml = false } = {}) =>
  field<string>(about, { kind: 'date', compactInFixml });

export const exchange = (choices: string[], about: About) => field<string>(about, { kind: 'exchange', choices });

/** A number of contracts. Every layout gives it seven digits. */
export const contracts = ({ min }: { min: 0 | 1 }, about: About) =>
  field<number>(about, { kind: 'integer', min, max: 9_999_999 });

export const choice = <T extends string>(codes: { [Word in T]?: string }, about: About) =>
  field<T>(about, { kind: 'choice', choices: Object.keys(codes), codes: codes as Record<T, string> });

/** FIXML has a code for yes and one for no, and may also say nothing. */
export const yesOrNo = (yes: string, no: string, about: About) =>
  optional(field<boolean>(about, { kind: 'boolean', codes: { true: yes, false: no } }));

/** FIXML has a code for yes only, so false is the same as absent. */
export const flag = (yes: string, about: About) =>
  optional(field<true>(about, { kind: 'boolean', codes: { true: yes } }));

/** OCC takes any length here and keeps 25 characters. The upper bound is Clearpost's own. */
export const remarks = (fixml: string) =>
  optional(
    field<string>(
      { fixml, label: 'Remarks', help: 'Free text, sent as given.' },
      { kind: 'remarks', maxLength: 1000, keptLength: 25 },
    ),
  );
