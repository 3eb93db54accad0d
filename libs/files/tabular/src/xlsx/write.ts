import { Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import { serialOfDate } from '../dates.js';
import { columnLetters } from '../grid.js';

export type XlsxCell = string | { number: string } | { date: string } | { heading: string };

export interface XlsxSheet {
  name: string;
  /** How each column takes what is typed into it later: `text` keeps the zeros of an id. */
  columns?: { format: 'general' | 'text' | 'date'; width: number }[];
  rows: Iterable<readonly XlsxCell[]> | AsyncIterable<readonly XlsxCell[]>;
}

const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATION = `${SCHEMAS}/officeDocument/2006/relationships`;
const CONTENT = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

const STYLE = { general: 0, text: 1, date: 2, heading: 3 };
const STYLES = `<styleSheet ${MAIN}>
<numFmts count="1"><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd"/></numFmts>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border/></borders>
<cellStyleXfs count="1"><xf/></cellStyleXfs>
<cellXfs count="4"><xf numFmtId="0" xfId="0"/><xf numFmtId="49" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="164" xfId="0" applyNumberFormat="1"/><xf numFmtId="49" fontId="1" xfId="0" applyFont="1"/></cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>`;

// What XML cannot hold is written `_x000D_`, and so is the underscore of text that only looks like that.
const escape = (text: string) =>
  text
    .replace(/_(?=x[\da-f]{4})|(?![\t\n])[\p{Cc}\p{Cs}\ufffe\uffff]/giu, (character) => {
      return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
    })
    .replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** Text is stored as text in a cell formatted as text, so that it is no formula even after an edit. */
const textXml = (at: string, text: string, style: number) =>
  text && `<c r="${at}" s="${style}" t="inlineStr"><is><t xml:space="preserve">${escape(text)}</t></is></c>`;

function cellXml(cell: XlsxCell, at: string): string {
  if (typeof cell === 'string') return textXml(at, cell, STYLE.text);
  if ('heading' in cell) return textXml(at, cell.heading, STYLE.heading);
  if ('date' in cell) {
    const ordinary = /^20\d\d-\d\d-\d\d$/.test(cell.date);
    return ordinary ? `<c r="${at}" s="${STYLE.date}"><v>${serialOfDate(cell.date)}</v></c>` : cellXml(cell.date, at);
  }
  // A spreadsheet would round a longer number.
  const fits = /^-?\d+(?:\.\d+)?$/.test(cell.number) && cell.number.replace(/\D/g, '').length <= 15;
  return fits ? `<c r="${at}"><v>${cell.number}</v></c>` : cellXml(cell.number, at);
}

async function* sheetXml({ columns = [], rows }: XlsxSheet): AsyncGenerator<string> {
  const cols = columns.map(
    ({ format, width }, index) =>
      `<col min="${index + 1}" max="${index + 1}" width="${width}" customWidth="1" style="${STYLE[format]}"/>`,
  );
  let xml = `${XML}<worksheet ${MAIN}>${cols.length > 0 ? `<cols>${cols.join('')}</cols>` : ''}<sheetData>`;
  let row = 0;
  for await (const cells of rows) {
    row++;
    const content = cells.map((cell, index) => cellXml(cell, columnLetters(index) + row)).join('');
    if (content) xml += `<row r="${row}">${content}</row>`;
    if (xml.length < 2 ** 16) continue;
    yield xml;
    xml = '';
  }
  yield `${xml}</sheetData></worksheet>`;
}

function fixedParts(sheets: readonly XlsxSheet[]): Record<string, string> {
  const each = (xml: (number: number, name: string) => string) =>
    sheets.map(({ name }, index) => xml(index + 1, name)).join('');
  const type = (path: string, name: string) =>
    `<Override PartName="/xl/${path}" ContentType="${CONTENT}.${name}+xml"/>`;
  const relation = (id: string, name: string, path: string) =>
    `<Relationship Id="${id}" Type="${RELATION}/${name}" Target="${path}"/>`;
  const relations = (list: string) =>
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${list}</Relationships>`;
  return {
    '[Content_Types].xml':
      `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
      `${type('workbook.xml', 'sheet.main')}${type('styles.xml', 'styles')}` +
      `${each((number) => type(`worksheets/sheet${number}.xml`, 'worksheet'))}</Types>`,
    '_rels/.rels': relations(relation('rId1', 'officeDocument', 'xl/workbook.xml')),
    'xl/_rels/workbook.xml.rels': relations(
      relation('rId0', 'styles', 'styles.xml') +
        each((number) => relation(`rId${number}`, 'worksheet', `worksheets/sheet${number}.xml`)),
    ),
    'xl/workbook.xml':
      `<workbook ${MAIN} xmlns:r="${RELATION}"><sheets>` +
      `${each((number, name) => `<sheet name="${escape(name)}" sheetId="${number}" r:id="rId${number}"/>`)}` +
      '</sheets></workbook>',
    'xl/styles.xml': STYLES,
  };
}

/** A workbook, streamed. The same rows always give the same bytes. */
export async function* writeXlsx(sheets: readonly XlsxSheet[]): AsyncGenerator<Buffer> {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const stamp = { mtime: new Date(2000, 0, 1), forceDosTimestamp: true };
  for (const [path, xml] of Object.entries(fixedParts(sheets))) zip.addBuffer(Buffer.from(XML + xml), path, stamp);
  const streams = sheets.map((sheet) => Readable.from(sheetXml(sheet), { objectMode: false }));
  streams.forEach((xml, index) => {
    // yazl does not pass on the failure of a stream that it reads.
    xml.on('error', (error) => output.destroy(error));
    zip.addReadStream(xml, `xl/worksheets/sheet${index + 1}.xml`, stamp);
  });
  zip.end();
  try {
    yield* output as AsyncIterable<Buffer>;
  } finally {
    // A download that is given up lets go of its rows, which may hold a database cursor.
    for (const xml of streams) xml.destroy();
  }
}
