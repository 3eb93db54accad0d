import { readFile } from 'node:fs/promises';
import { MAX_FINDINGS } from '#libs/base/findings';
import {
  checkInstruction,
  describeInstruction,
  LISTED_EXCHANGES,
  MAX_JSON_DEPTH,
  MAX_JSON_LENGTH,
  NEWER_EXCHANGES,
  TYPE_DESCRIPTORS,
  writeMessage,
  type FieldDescriptor,
  type TypeDescriptor,
} from '#libs/occ/instructions';
import { page, table } from './markdown.js';

const EXAMPLE_DATE = '2030-06-14';

const code = (text: string) => `\`${text}\``;
const figure = (number: number) => number.toLocaleString('en-US');
const fenced = (language: string, text: string) => `\`\`\`${language}\n${text.trim()}\n\`\`\``;
const bullets = (lines: string[]) => lines.map((line) => `- ${line}`).join('\n');

function allowed(field: FieldDescriptor): string {
  switch (field.kind) {
    case 'text':
      return `Up to ${field.maxLength} characters${field.usualLength ? `; over ${field.usualLength} is a warning` : ''}`;
    case 'remarks':
      return `Up to ${figure(field.maxLength)} characters; OCC keeps ${field.keptLength}`;
    case 'member':
      return 'Up to 5 digits';
    case 'integer':
      return `${field.min} to ${figure(field.max)}`;
    case 'decimal':
      return `Decimal, ${field.wholeDigits}.${field.decimals}${field.signed ? ', of either sign' : ''}`;
    case 'date':
      return 'Date';
    case 'exchange':
      return 'An [exchange](#exchanges)';
    case 'choice':
    case 'boolean':
      return Object.entries(field.codes)
        .map(([value, fixml]) => code(value) + (value === fixml ? '' : ` (${fixml})`))
        .join(', ');
  }
}

function fieldRow(field: FieldDescriptor): string[] {
  const needed = field.default ? `Default ${code(field.default)}` : field.required ? 'Yes' : '';
  return [code(field.path), needed, allowed(field), field.help, field.fixml ? code(field.fixml) : ''];
}

const fieldTable = (fields: FieldDescriptor[]) =>
  table(['Field', 'Required', 'Values', 'Meaning', 'FIXML'], fields.map(fieldRow));

const isOnEveryType = ({ path }: FieldDescriptor) => path === 'businessDate' || path === 'reference';

async function section({ type, title, purpose, message, fixed, fields, rules }: TypeDescriptor): Promise<string[]> {
  const example = await readFile(`examples/${type}.json`, 'utf8');
  const { instruction } = checkInstruction(JSON.parse(example), { businessDate: EXAMPLE_DATE });
  if (!instruction) throw new Error(`examples/${type}.json is not valid.`);
  const marks = Object.entries(fixed).map(([location, value]) => code(`${location}="${value}"`));
  return [
    `## ${type}`,
    `${title}. ${purpose}`,
    `Sent as ${code(message)} with ${marks.join(', ')}.`,
    fieldTable(fields.filter((field) => !isOnEveryType(field))),
    ...(rules.length ? [bullets(rules)] : []),
    fenced('json', example),
    describeInstruction(instruction),
    fenced('xml', writeMessage(instruction)),
  ];
}

const CONVENTIONS = bullets([
  'Without a `businessDate`, the server uses the current one. The commands use `--business-date`; without that, `validate` warns and `build` refuses.',
  "`account` is always the submitting firm's side, and `contraAccount` the other.",
  'An unknown field is an error. `null` or `""` in an optional field means absent.',
  'Dates are `YYYY-MM-DD`. Ids are strings. Member `123` is `00123`.',
  'Decimals come in as strings or numbers and go out as strings. "Decimal, 5.9" is five digits before the point and nine after; leading and trailing zeros do not count. There is no sign.',
  '`instrument` may be an OSI symbol, padded or not: `"XYZ   310117C00042500"`.',
  'Spaces around a value are taken off, with a warning, except in `remarks`. Control characters are errors; other text outside ASCII is sent as UTF-8.',
  'FIXML codes are in brackets. `RptSide[1]` is your side and `RptSide[2]` the other; a file may have them in either order.',
]);

const FILES = bullets([
  'JSON is one object, an array of any length, or one object a line. A repeated key, or a number that reading would round, is an error.',
  `One JSON instruction is at most ${figure(MAX_JSON_LENGTH)} characters and ${MAX_JSON_DEPTH} levels deep.`,
  "FIXML is a batch or bare messages, in any layout. A message without `BizDt` takes its batch's.",
  `\`validate\` and \`build\` list up to ${figure(MAX_FINDINGS)} [findings](findings.md), errors first. The verdict counts them all.`,
  '[instruction.schema.json](../../schemas/instruction.schema.json) checks fields one by one; only `validate` applies the rules across them. [instructions.xsd](../../schemas/instructions.xsd) describes the batches that Clearpost writes.',
]);

const EXCHANGES = [
  `In JSON, a MIC or its acronym: ${[...LISTED_EXCHANGES].map(([acronym, mic]) => `${code(mic)} (${acronym})`).join(', ')}.`,
  `OCC's guide does not list ${NEWER_EXCHANGES.map(code).join(', ')}; they pass with a warning. Any MIC given as an extra exchange (\`--extra-exchanges\`) passes without one.`,
];

export async function instructionsPage(): Promise<Record<string, string>> {
  const types = Object.values(TYPE_DESCRIPTORS);
  const contents = types.map(({ type, title, message }) => [`[${code(type)}](#${type})`, title, code(message)]);
  return {
    'docs/reference/instructions.md': page(
      'Instructions',
      table(['Type', "OCC's name", 'FIXML'], contents),
      '## Every instruction',
      'An instruction is a JSON object with a `type`, the fields of that type, and these:',
      fieldTable(TYPE_DESCRIPTORS.exercise.fields.filter(isOnEveryType)),
      CONVENTIONS,
      '## Files',
      FILES,
      ...(await Promise.all(types.map(section))).flat(),
      '## Exchanges',
      ...EXCHANGES,
    ),
  };
}
