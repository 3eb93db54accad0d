import { hasErrors, quoted, type Finding } from '#libs/base/findings';
import type { Row } from '#libs/files/tabular';
import {
  checkInstruction,
  isOnlyUndated,
  readOptionSymbol,
  TYPE_DESCRIPTORS,
  isInstructionType,
} from '#libs/occ/instructions';
import type { CheckOptions, InstructionType, Verdict } from '#libs/occ/instructions';
import { findings } from './codes.js';
import { ALL } from './columns.js';

export interface FileOptions extends CheckOptions {
  /** The type of every row in a table, which then needs no type column. FIXML and JSON name their own. */
  type?: InstructionType;
}

type Values = Row['values'];

const BOOLEANS = new Set(
  Object.values(TYPE_DESCRIPTORS).flatMap(({ fields }) =>
    fields.filter(({ kind }) => kind === 'boolean').map(({ path }) => path),
  ),
);

/** Keys are declared paths, never a user's text. */
function asJson(values: Values, type: string | undefined): Record<string, unknown> {
  const json: Record<string, unknown> = { type };
  // With its groups there, the check names each missing column rather than the group.
  if (isInstructionType(type)) for (const group in TYPE_DESCRIPTORS[type].groups) json[group] = {};
  for (const path in values) {
    const value = BOOLEANS.has(path) ? values[path] === 'true' : values[path];
    const dot = path.indexOf('.');
    if (dot < 0) json[path] = value;
    else ((json[path.slice(0, dot)] ??= {}) as Record<string, unknown>)[path.slice(dot + 1)] = value;
  }
  return json;
}

const SYMBOL = 'instrument.symbol';
const LONGEST_ROOT = 6;

/** Not where case has a meaning, as the p of a preferred share in BACpB has: that is left for its warning. */
const inCapitals = (symbol: string) =>
  /[A-Z]{2}[a-z]|[a-z][A-Z]$/.test(symbol) ? symbol : symbol.replace(/[a-z]+/g, (small) => small.toUpperCase());

/** The columns that name a whole option. Brokers put one under "Symbol". */
const optionColumns = (values: Values): string[] => [
  ...(values.instrument === undefined ? [] : ['instrument']),
  ...((values[SYMBOL]?.length ?? 0) > LONGEST_ROOT && readOptionSymbol(values[SYMBOL] ?? '') ? [SYMBOL] : []),
];

/** Spreads an option's symbol over the instrument's fields. Separate columns beside it must say the same. */
function withOsi(given: Values, found: Finding[]): Values {
  const columns = optionColumns(given);
  const { instrument, ...values } = given;
  if (values[SYMBOL]) values[SYMBOL] = columns.includes(SYMBOL) ? undefined : inCapitals(values[SYMBOL]);
  for (const column of columns) {
    const written = given[column] ?? '';
    const read = readOptionSymbol(written) ?? { refused: NO_OPTION };
    if ('refused' in read)
      found.push(findings.error('not-an-osi-symbol', column, `${quoted(written)} ${read.refused}`));
    for (const [key, part] of Object.entries('instrument' in read ? read.instrument : {})) {
      const path = `instrument.${key}`;
      if ((values[path] ??= part) === part) continue;
      const message = `${quoted(values[path])} is not the ${quoted(part)} of OSI symbol ${quoted(written)}. Correct one, or clear it.`;
      found.push(findings.error('instrument-differs', path, message));
    }
  }
  return values;
}

const NO_OPTION = 'is not an OSI symbol such as "XYZ   300118C00042500". Put a plain symbol under "symbol".';

/** From its own column, or from the row's option symbol. */
export const contractDateOf = ({ values }: Row): string | undefined => withOsi(values, [])['instrument.contractDate'];

/** The verdict on a row whose keys are fields' paths, `type` and `instrument`. */
export function checkRow(row: Row, options: FileOptions): Verdict {
  if (row.findings[0]?.code === 'not-a-row') return { findings: row.findings, ...row.place };
  const found: Finding[] = [];
  const { type = options.type, ...values } = withOsi(row.values, found);
  if (options.type && type !== options.type) {
    const message = `This row is ${quoted(type)}, but the file was given as ${options.type}. Correct it, or give no type for the file.`;
    found.push(findings.error('type-differs', 'type', message));
  }
  const fields = isInstructionType(type) ? TYPE_DESCRIPTORS[type].fields : [];
  if (values.quantity === ALL && values.all !== 'false' && fields.some(({ path }) => path === 'all'))
    Object.assign(values, { quantity: undefined, all: 'true' });

  const checked = checkInstruction(asJson(values, type), options);
  const all = [...row.findings];
  const refused = new Set<string>(all.map(({ path }) => path));
  for (const finding of [...found, ...checked.findings]) {
    const [option] =
      finding.path.startsWith('instrument.') && !row.values[finding.path] ? optionColumns(row.values) : [];
    const { path, place } = row.locate(option ?? finding.path);
    // A cell that could not be read has its finding, and is not missing as well.
    if (!refused.has(path)) all.push({ ...finding, path, ...place });
    if (finding.code === 'not-an-osi-symbol') refused.add(path);
  }
  return {
    instruction: hasErrors(all) ? undefined : checked.instruction,
    ...(checked.undated && isOnlyUndated(all) && { undated: checked.undated }),
    type: checked.type,
    findings: all,
    ...row.place,
  };
}
