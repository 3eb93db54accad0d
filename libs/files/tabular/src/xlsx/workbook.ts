import { posix } from 'node:path';
import { InputError } from '#libs/base/findings';
import { findings } from '../codes.js';
import type { Grid } from '../grid.js';
import { enforce } from '../limits.js';
import { Archive, damaged } from './archive.js';
import { readFormats } from './formats.js';
import { sheetGrid, type Workbook } from './sheet.js';
import { unescapeText, visit } from './xml.js';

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

async function readSharedStrings(archive: Archive, path: string): Promise<string[]> {
  const strings: string[] = [];
  let runs = '';
  await visit(archive, path, {
    close(name, text, parent) {
      // `rPh` holds a pronunciation, which is not part of the text.
      if (name === 't' && parent !== 'rPh') enforce('rowCharacters', (runs += text).length);
      if (name !== 'si') return;
      enforce('sharedStrings', strings.push(unescapeText(runs)));
      runs = '';
    },
  });
  return strings;
}

export async function openWorkbook(bytes: Buffer): Promise<Grid[]> {
  const archive = await Archive.open(bytes);
  const main = (await relationsOf(archive, '')).find(({ type }) => type === 'officeDocument')?.path;
  if (!main || !/workbook[^/]*\.xml$/i.test(main)) {
    const message = 'The file is a zip archive but not an xlsx workbook. Unpack it, or save it as .xlsx or CSV.';
    throw new InputError(findings.error('not-a-table', '', message));
  }

  const relations = await relationsOf(archive, main);
  const [strings, styles] = ['sharedStrings', 'styles'].map((part) => relations.find(({ type }) => type === part));
  const workbook: Workbook = {
    archive,
    strings: strings ? await readSharedStrings(archive, strings.path) : [],
    formats: styles ? await readFormats(archive, styles.path) : [],
    epoch: 1900,
  };

  const grids = new Map<string, Grid>();
  await visit(archive, main, {
    open(element, { name = '', state = 'visible', date1904, ...others }, parent) {
      if (element === 'workbookPr' && (date1904 === '1' || date1904 === 'true')) workbook.epoch = 1904;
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
