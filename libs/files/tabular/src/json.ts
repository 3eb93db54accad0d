import { createScanner, parseTree, type Node, type ParseError } from 'jsonc-parser';
import { Decimal } from '#libs/base/decimal';
import { InputError, quoted } from '#libs/base/findings';
import { findings } from './codes.js';
import { tidy, type Grid, type GridRow } from './grid.js';
import { enforce } from './limits.js';

function malformed(problem: string, line: number): InputError {
  const message = `${problem}. Give an array of objects, or one object a line.`;
  return new InputError(findings.error('malformed-records', '', message, { line }));
}

/** The text of each object in an array, or in a run of objects. */
function* objectsIn(text: string): Generator<{ json: string; line: number }> {
  const scanner = createScanner(text, true);
  let [depth, start, line] = [0, 0, 1];
  let array: 'open' | 'closed' | undefined;
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const at = scanner.getTokenOffset();
    const mark = text.charAt(at);
    if (depth === 0) {
      [start, line] = [at, scanner.getTokenStartLine() + 1];
      if (mark === '[' && !array) array = 'open';
      else if (mark === ']' && array === 'open') array = 'closed';
      else if (mark === '{' && array !== 'closed') depth = 1;
      else if (mark !== ',') throw malformed(`${quoted(text.slice(at, at + 20))} does not start a record`, line);
      continue;
    }
    enforce('rowCharacters', at - start, { line });
    if (mark === '{' || mark === '[') enforce('depth', ++depth, { line });
    else if ((mark === '}' || mark === ']') && --depth === 0) yield { json: text.slice(start, at + 1), line };
  }
  if (depth > 0 || array === 'open') throw malformed('The JSON is cut short', line);
}

/** Numbers keep the digits that were written, which JSON.parse would round. */
function scalarText({ type, offset, length, value }: Node, json: string): string {
  if (type === 'string') return tidy(String(value));
  const written = json.slice(offset, offset + length);
  if (type === 'number' && /^-?[\d.]+(?:e[-+]?\d\d?)?$/i.test(written)) return new Decimal(written).toString();
  return type === 'null' ? '' : written;
}

function* flattened(object: Node, json: string, prefix = ''): Generator<[path: string, text: string]> {
  for (const { children: [key, value] = [] } of object.children ?? []) {
    const path = prefix + String(key?.value);
    if (value?.type === 'object') yield* flattened(value, json, `${path}.`);
    else if (value) yield [path, scalarText(value, json)];
  }
}

function* recordsIn(text: string): Generator<{ fields: Map<string, string>; line: number }> {
  for (const { json, line } of objectsIn(text)) {
    const errors: ParseError[] = [];
    const object = parseTree(json, errors);
    if (!object || errors.length > 0) throw malformed('This record is not valid JSON', line);
    const fields = new Map<string, string>();
    for (const [path, value] of flattened(object, json)) {
      if (fields.has(path)) throw malformed(`This record has ${quoted(path)} twice`, line);
      if (value) fields.set(path, value);
    }
    yield { fields, line };
  }
}

/** JSON or JSON Lines as a table, whose headings are the records' paths, such as `account.member`. */
export function jsonGrid(text: string): { grid: Grid; headingRow: GridRow } | undefined {
  const paths = new Set<string>();
  let count = 0;
  for (const { fields, line } of recordsIn(text)) {
    for (const path of fields.keys()) enforce('columns', paths.add(path).size, { line });
    enforce('rows', ++count);
  }
  if (count === 0) return undefined;

  const cells = [...paths];
  function* rows() {
    let row = 0;
    for (const { fields, line } of recordsIn(text))
      yield [{ cells: cells.map((path) => fields.get(path) ?? ''), place: { row: ++row, line } }];
  }
  return { grid: { keyed: true, delimiter: ',', rows }, headingRow: { cells, place: { row: 0 } } };
}
