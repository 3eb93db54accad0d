import { expect, it } from 'vitest';
import { InputError } from '#libs/base/findings';
import { readFills } from '#libs/cfe';
import { readDds } from '#libs/occ/dds';
import { readInstructionFile } from '#libs/occ/instruction-tables';
import { readSeries } from '#libs/occ/series';
import { collect } from '../../../support/bytes.js';
import { read } from '../tabular/book.js';

const refusalBy = (reader, file) =>
  collect(reader([Buffer.from(file)])).then(
    () => 'It was read.',
    (error) => (error instanceof InputError ? error.message : Promise.reject(error)),
  );

it.each([
  ['a web page saved as .xls', '<!DOCTYPE html>\n<HTML><body><table><tr><td>Member<br></td></tr></table>'],
  ['a web page saved as .xls', Buffer.from('\ufeff<table border=1><tr><td>Member', 'utf16le')],
  ['a sign-in or error page', '<html><head><title>Session expired</title></head></html>'],
  ['an Excel 2003 XML spreadsheet', '<?xml version="1.0"?><!-- export --><ss:Workbook xmlns:ss="urn:x"/>'],
  ['starts with <positions>', '<positions><position symbol="QRS"/></positions>'],
  ['starts with <Error>', '<?xml version="1.0"?>\n<Error><Code>NoSuchKey</Code></Error>'],
  ['a PDF document', '%PDF-1.7\n'],
  ['encrypted with PGP', '-----BEGIN PGP MESSAGE-----\n\nhQEM'],
])('every reader says that a file is %s', async (words, file) => {
  for (const reader of [readDds, readInstructionFile, readSeries, readFills])
    expect(await refusalBy(reader, file)).toContain(words);
  expect((await read(file)).findings).toMatchObject([{ message: expect.stringContaining(words) }]);
});

it('a reader names the file of another reader', async () => {
  expect(await refusalBy(readDds, 'Member,Symbol,Qty\n311,QRS,4\n')).toContain('a CSV table');
  expect(await refusalBy(readSeries, '<FIXML><Batch/></FIXML>')).toContain('This is FIXML');
  expect(await refusalBy(readInstructionFile, '8=FIX.4.2|9=5|35=0|10=161|\n')).toContain('a FIX log');
  expect(await refusalBy(readFills, 'No record(s) found')).toContain('series download');
});

it("keeps a message of OCC's that is not known, in an envelope or bare", async () => {
  for (const xml of ['<FIXML><Novel/></FIXML>', '<Novel BizDt="2026-03-03"/>'])
    expect((await collect(readDds([Buffer.from(xml)]))).flat()).toMatchObject([{ record: { type: 'other' } }]);
});
