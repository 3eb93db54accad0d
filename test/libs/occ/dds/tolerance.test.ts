import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { identify } from '#libs/occ/dds';
import { ddsSchemas } from '#libs/occ/dds-schemas';
import {
  ADJUSTMENT,
  END_OF_DAY,
  entries,
  entry,
  EVERY_TYPE,
  EXERCISE_REJECT,
  GIVE_UP,
  POSITION,
  PRICE,
  record,
  TRADE,
} from './messages.js';

describe('what is not understood', () => {
  it('keeps new attributes, elements and parties, with where they stood', async () => {
    const xml = TRADE.replace('TrdID', 'Rate="0.35" TrdID').replace(
      'Side="G" PosEfct="O">',
      'Side="G" PosEfct="O" Txt="x"><Pty ID="Z" R="99"/>',
    );
    expect((await record(xml)).unknown).toEqual([
      { path: '@Rate', value: '0.35' },
      { path: 'RptSide[2]/@Txt', value: 'x' },
      { path: 'RptSide[2]/Pty', element: { name: 'Pty', attributes: { ID: 'Z', R: '99' }, children: [] } },
    ]);
  });

  it.each([
    ['an unknown message', '<CollRpt RptID="1" BizDt="2026-03-03"/>'],
    ["an option's adjustment", ADJUSTMENT.replaceAll('Src="1"', 'CFI="OCASPS" MMY="20270115" StrkPx="5"')],
    ["a future's price", PRICE.replace('Src="1" Prod="5"', 'Src="H" CFI="FFICSX"')],
    ["another clearing house's allocation", GIVE_UP.replace('<Instrmt', '<Hdr SID="CME" TID="560"/>$&')],
    ['one that names another clearing house', GIVE_UP.replace('<Alloc>', '<Pty ID="ICE" R="21"/>$&')],
  ])('keeps %s whole, as other', async (_, xml) => {
    expect(await record(xml)).toMatchObject({
      type: 'other',
      businessDate: '2026-03-03',
      element: { name: /\w+/.exec(xml)[0] },
    });
  });

  it.each([
    ['LastQty="700"', 'LastQty="7.5"', 'dds-unreadable-value', '@LastQty'],
    ['29050.00', '29,05', 'dds-unreadable-value', 'Amt/@Amt'],
    ['BizDt="2026-03-03"', 'BizDt="2026-02-30"', 'dds-unreadable-value', '@BizDt'],
    ['TransTyp="0"', 'TransTyp="2"', 'dds-unreadable-value', '@TransTyp'],
    ['RptID="0071"', '', 'dds-missing-field', '@RptID'],
    ['Side="G"', 'Side="X"', 'dds-missing-field', 'TrdCaptRpt'],
    ['<Amt ', '<Amt Typ="SETL" Amt="1"/><Amt ', 'dds-repeated-block', 'TrdCaptRpt'],
    ['<Pty ID="DSK" R="38"/>', '$&<Pty ID="TWO" R="38"/>', 'dds-repeated-block', 'RptSide[1]'],
  ])('sets a trade aside when %s becomes %s, and reads on', async (sound, faulty, code, path) => {
    const raw = TRADE.replace(sound, faulty);
    const [first, second] = await entries(`\n${raw}\n${POSITION}`);
    expect(first).toMatchObject({ type: 'stock-loan-trade', raw, findings: [{ code, path, line: 2 }] });
    expect([first.record, second.record.type]).toEqual([undefined, 'stock-loan-position']);
  });

  it('warns that an instruction among the reports is not sent', async () => {
    expect(await entries('<PosMntReq TxnTyp="1"/>\n<CollRpt RptID="1"/>')).toMatchObject([
      { record: { type: 'other' }, warnings: [{ code: 'dds-own-instruction', line: 1 }] },
      { record: { type: 'other' }, warnings: [] },
    ]);
  });

  it('warns of a bad check digit or time, and uses the trade', async () => {
    expect(await entry(TRADE.replace('037833100', '037833101').replace('T15:04', 'T25:04'))).toMatchObject({
      record: { security: { cusip: '037833101' }, unknown: [{ path: '@TxnTm', value: '2026-03-03T25:04:05' }] },
      warnings: [{ code: 'dds-unreadable-value' }, { code: 'dds-invalid-cusip', path: 'Instrmt/@ID' }],
    });
  });

  it("takes the batch's date, and reports a count that is wrong", async () => {
    const xml = `<Batch BizDt="2026-03-04" TotMsg="2">${TRADE.replace('BizDt="2026-03-03"', '')}</Batch>`;
    expect(await entries(xml)).toMatchObject([
      { record: { businessDate: '2026-03-04' } },
      { type: 'batch', findings: [{ code: 'batch-count-mismatch' }] },
    ]);
  });

  it('gives a record that fits its schema, or an error, whatever a value becomes', () => {
    const value = fc.constantFrom(
      '',
      ' ',
      '0',
      '-1',
      '1e3',
      '.',
      'F',
      'constructor',
      '0000-01-01',
      '9'.repeat(200),
      '2026-03-03T00:00:00+14:00',
    );
    return fc.assert(
      fc.asyncProperty(fc.constantFrom(...EVERY_TYPE), fc.nat(), value, async (sound, pick, replacement) => {
        let remaining = pick % sound.match(/"[^"]*"/g).length;
        const { record, findings } = await entry(
          sound.replace(/"[^"]*"/g, (old) => (remaining-- ? old : `"${replacement}"`)),
        );
        if (record) expect(ddsSchemas[record.type].parse(record)).toEqual(record);
        else expect(findings[0].severity).toBe('error');
      }),
      { numRuns: 3000 },
    );
  });
});

describe('identity', () => {
  const identity = async (xml) => identify(await record(xml));

  it('sees a repeat through any layout', async () => {
    const relaid = TRADE.replaceAll('><', '>\r\n  <')
      .replaceAll('"', "'")
      .replace('41.50', '041.5')
      .replace(/(RptID='0071') (TrdID='0900')/, '$2 $1');
    expect(await identity(relaid)).toEqual(await identity(TRADE));
    expect(await identity('<X RptID="1" B="2"/>')).toEqual(await identity('<X B="2" RptID="1"></X>'));
  });

  it.each([
    ['a quantity', TRADE, '700', '800'],
    ['an unknown field', TRADE, 'TrdID', 'Rate="1" TrdID'],
    ["the day's count", END_OF_DAY, '12', '13'],
  ])('sees a correction when %s changes', async (_, xml, old, fresh) => {
    const [first, second] = [await identity(xml), await identity(xml.replace(old, fresh))];
    expect(second).toEqual({ ...first, digest: expect.not.stringMatching(first.digest) });
  });

  it.each([
    ['answers with no id', EXERCISE_REJECT.replace('RptID="8"', '')],
    ['unknown messages with one id', '<X RptID="1" Qty="40"/>'],
  ])('never lets one of two different %s replace the other', async (_, xml) => {
    expect((await identity(xml)).key).not.toBe((await identity(xml.replace('40', '41'))).key);
  });
});
