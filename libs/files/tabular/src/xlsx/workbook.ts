import { posix } from 'node:path';
import { InputError } from '#libs/base/findings';
import { findings } from '../codes.js';
import type { Grid } from '../grid.js';
import { enforce } from '../limits.js';
import { Archive, damaged } from './archive.js';
import { isStrike, readStyles } from './formats.js';
import { sheetGrid, type Workbook } from './sheet.js';
import { unescapeText, visit, type Attributes } from './xml.js';

interface Relation {
  id?: string;
  type: string;
  path: string;
}

async function relationsOf(archive: Archive, part: string): Promise<Relation[]> {
  const folder = posix.dirname(part);
  const list = posix.join(folder, '_rels', `${posix.basename(part)}.rels`);
  const relations: Relation[] = [];
  if (archive.sizeOf(list) === undefined) return relations;
  await visit(archive, list, {
    open(name, { Id, Type = '', Target = '' }) {
      if (name !== 'Relationship') return;
      const path = Target.startsWith('/') ? Target.slice(1) : posix.join(folder, Target);
      enforce('archiveEntries', relations.push({ id: Id, type: posix.basename(Type), path }));
    },
  });
  return relations;
}

async function readSharedStrings(archive: Archive, path: string) {
  const strings: string[] = [];
  const struckStrings = new Set<number>();
  let runs = '';
  await visit(archive, path, {
    open(name, attributes) {
      if (isStrike(name, attributes)) struckStrings.add(strings.length);
    },
    close(name, text, parent) {
      // `rPh` holds a pronunciation, which is not part of the text.
      if (name === 't' && parent !== 'rPh') enforce('rowCharacters', (runs += text).length);
      if (name !== 'si') return;
      enforce('sharedStrings', strings.push(unescapeText(runs)));
      runs = '';
    },
  });
  return { strings, struckStrings };
}

const isOn = (flag: string | undefined) => flag === '1' || flag === 'true';

function howCalculated({ fullCalcOnLoad, calcMode, calcCompleted = '1' }: Attributes): Workbook['calculated'] {
  if (isOn(fullCalcOnLoad)) return 'never';
  return calcMode === 'manual' || !isOn(calcCompleted) ? 'by-hand' : 'always';
}

/** Other documents that are zip files, by a part that each has. */
const OTHER_DOCUMENTS = {
  'content.xml': 'an OpenDocument file, such as .ods',
  'xl/workbook.bin': 'a binary .xlsb workbook',
  'word/document.xml': 'a Word document',
  'Index/Document.iwa': 'a Numbers document',
};

export async function openWorkbook(bytes: Buffer): Promise<Grid[]> {
  const archive = await Archive.open(bytes);
  const main = (await relationsOf(archive, '')).find(({ type }) => type === 'officeDocument')?.path;
  if (!main || !/workbook[^/]*\.xml$/i.test(main)) {
    const other = Object.entries(OTHER_DOCUMENTS).find(([part]) => archive.sizeOf(part) !== undefined)?.[1];
    const message = other
      ? `This is ${other}. Save the table as .xlsx or CSV.`
      : 'The file is a zip archive but not an xlsx workbook. Unpack it, or save it as .xlsx or CSV.';
    throw new InputError(findings.error('not-a-table', '', message));
  }

  const relations = await relationsOf(archive, main);
  const [strings, styles] = ['sharedStrings', 'styles'].map((part) => relations.find(({ type }) => type === part));
  const workbook: Workbook = {
    archive,
    ...(strings ? await readSharedStrings(archive, strings.path) : { strings: [], struckStrings: new Set() }),
    styles: styles ? await readStyles(archive, styles.path) : [],
    calculated: 'unknown',
    epoch: 1900,
  };

  const grids = new Map<string, Grid>();
  await visit(archive, main, {
    open(element, { name = '', state = 'visible', date1904, ...others }, parent) {
      if (element === 'workbookPr' && isOn(date1904)) workbook.epoch = 1904;
      if (element === 'calcPr') workbook.calculated = howCalculated(others);
      if (element !== 'sheet' || parent !== 'sheets') return;
      const id = Object.entries(others).find(([attribute]) => attribute.endsWith(':id'))?.[1];
      const part = relations.find((relation) => relation.id === id);
      if (!part || grids.has(part.path.toLowerCase())) throw damaged('a sheet has no part of its own');
      if (part.type !== 'worksheet') return;
      const grid = sheetGrid(workbook, part.path, unescapeText(name));
      grids.set(part.path.toLowerCase(), { ...grid, hidden: state !== 'visible' });
      enforce('sheets', grids.size);
    },
  });
  return [...grids.values()];
}
