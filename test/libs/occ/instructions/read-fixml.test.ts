import { expect, it } from 'vitest';
import { InputError } from '#libs/base/findings';
import { writeBatch } from '#libs/occ/instructions';
import { canonical, readAll, sample } from '../../../support/instructions.js';

const batch = (type, changes = {}) => writeBatch([canonical(sample(type, changes))]);
const brief = (findings) => findings.map(({ severity, code, path }) => `${severity} ${code} ${path}`);

async function edited(type, old, fresh) {
  expect(batch(type)).toMatch(old);
  const { verdicts, fileFindings } = await readAll(batch(type).replace(old, fresh));
  return { ...verdicts[0], fileFindings };
}

const BOTH_SIDES = /(<RptSide.*?<\/RptSide>)(<RptSide.*<\/RptSide>)/;

it.each([
  ['exercise', 'ID="DSK7"', 'ID=" DSK7"', 'Pty[@R=38]/@ID'],
  ['exercise', 'R="38"', 'R=" 38"', 'Pty[@R=38]/@R'],
  ['exercise', 'OCXXXX', 'OCXXX', 'Instrmt/@CFI'],
  ['holding', 'FXXXXX', 'FFICSX', 'Instrmt/@CFI'],
  ['exercise', 'R="38"/>', 'R="38"><Sub/></Pty>', 'Pty[@R=38]/Sub'],
  ['holding', '<Instrmt', '<Pty ID="" R="38"/><Instrmt', 'Pty[@R=38]/@ID'],
  ['cmta-transfer', 'Typ="7"', 'Type="7"', 'RptSide[2]/MiscFees[@Typ=7]/@Type'],
])('mends the %s whose %s is written %s, and warns', async (type, old, fresh, path) => {
  const { instruction, findings } = await edited(type, old, fresh);
  expect(instruction).toEqual(canonical(sample(type)));
  expect(brief(findings)).toEqual([`warning mended ${path}`]);
});

it('reads messages with no header the same, and warns once', async () => {
  expect(await edited('exercise', /^.*\n.*\n(.*)[^]*/, '$1$1')).toMatchObject({
    instruction: canonical(sample('exercise')),
    findings: [],
    fileFindings: [{ severity: 'warning', code: 'no-header' }],
  });
});

it.each([
  ['exercise', 'ID="00417" R="4"', 'R="004" ID="417"'],
  ['exercise', 'Long="25"', 'Long="0000000025.0"'],
  ['exercise', 'Actn="1" BizDt="2026-12-21"', 'Actn="01"'],
  ['cmta-transfer', BOTH_SIDES, '$2$1'],
  ['position-adjustment', BOTH_SIDES, '$2$1'],
])('reads the %s the same when %s is written %s', async (type, old, fresh) => {
  expect(await edited(type, old, fresh)).toMatchObject({
    instruction: canonical(sample(type)),
    findings: [],
    fileFindings: [],
  });
});

it.each([
  ['exercise', 'Actn="1"', 'Actn="3"', 'invalid-value @Actn'],
  ['spread', ' Actn="1"', '', 'missing-field @Actn'],
  ['exercise', 'Typ="EX"', 'Typ="XX"', 'unknown-type PosMntReq'],
  ['account-transfer', 'TrdSubTyp="2"', 'TrdSubTyp="9"', 'unknown-type TrdCaptRpt'],
  ['exercise', /PosMntReq/g, 'posmntreq', 'unknown-type posmntreq'],
  ['exercise', 'Long="25"', 'Long="+25"', 'invalid-value Qty/@Long'],
  ['exercise', '42.5', '4e1', 'invalid-value Instrmt/@StrkPx'],
  ['exercise', '20310117', '203101', 'invalid-date Instrmt/@MMY'],
  ['exercise', 'OCXXXX', 'OCXXXXX', 'invalid-value Instrmt/@CFI'],
  ['exercise', /<Instrmt.*?>/, '', 'missing-field Instrmt'],
  ['exercise', 'R="38"', 'R="24"', 'invalid-value Pty/@R'],
  ['exercise', '<Instrmt', '<Pty ID="B" R="38"/><Instrmt', 'repeated-field Pty[@R=38]'],
  ['exercise', '<Instrmt', 'stray<Instrmt', 'invalid-value PosMntReq'],
  ['expiring-exercise', 'ALL', 'all', 'invalid-value @Txt'],
  ['position-change', '</PosMntReq>', '<Qty Typ="TQ" Long="1"/></PosMntReq>', 'repeated-field Qty'],
  ['spread', 'Covers', '&#9;', 'invalid-character @Txt'],
  ['account-transfer', 'Side="1"', 'Side="2"', 'conflicting-fields RptSide[2]/@Side'],
  ['account-transfer', BOTH_SIDES, '$1', 'missing-field RptSide[2]'],
  ['cmta-transfer', '</RptSide>', '<MiscFees Amt="1" Typ="7"/></RptSide>', 'fee-on-executor-side RptSide[1]/MiscFees'],
  ['cmta-transfer', 'XCBO', 'CBOE', 'unknown-exchange Instrmt/@Exch'],
  ['cmta-transfer', '<Instrmt', '<constructor/><Instrmt', 'unknown-field constructor'],
  ['position-adjustment', '<Pty>', '<Pty ID="00417">', 'unknown-field RptSide[2]/Pty/@ID'],
  ['allocation', '2025-11-14', '20251114', 'invalid-date @TrdDt'],
])('refuses the %s whose %s is written %s', async (type, old, fresh, finding) => {
  const { instruction, findings } = await edited(type, old, fresh);
  expect(instruction).toBeUndefined();
  expect(brief(findings)).toEqual([`error ${finding}`]);
});

it.each([
  ['trade-update', 'ClOrdID', 'CIOrdId'],
  ['exercise', 'StrkPx', 'strkpx'],
  ['exercise', 'Instrmt', 'Instrmnt'],
  ['allocation-response', 'AllocAck', 'Alloc'],
])('suggests the right name in the %s that has %s as %s', async (type, right, misprint) => {
  const { findings } = await edited(type, new RegExp(right, 'g'), misprint);
  expect(findings[0]).toMatchObject({
    severity: 'error',
    message: expect.stringContaining(`Did you mean "${right}"?`),
  });
});

it('names the side as the file has it, with line and column', async () => {
  const xml = batch('account-transfer').replace(BOTH_SIDES, '$2\n$1').replace('PosEfct="C"', 'PosEfct="X"');
  const { verdicts } = await readAll(xml);
  expect(verdicts[0].findings).toMatchObject([{ path: 'RptSide[2]/@PosEfct', line: 4, column: 19 }]);
});

it("keeps a message's own business date over its batch's, and warns", async () => {
  const { instruction, findings } = await edited('exercise', 'Batch BizDt="2026-12-21"', 'Batch BizDt="2026-12-22"');
  expect(instruction.businessDate).toBe('2026-12-21');
  expect(brief(findings)).toEqual(['warning business-date-differs @BizDt']);
});

it.each([
  ['TotMsg="1"', 'TotMsg="11"', ['error batch-count-mismatch Batch/@TotMsg']],
  ['TotMsg', 'Totmsg', ['warning incomplete-envelope Batch/@TotMsg', 'error unknown-field Batch/@Totmsg']],
  ['BizDt="2026-12-21"', 'BizDt="12/21/2026"', ['error invalid-date Batch/@BizDt']],
  [/></g, '>\n<', ['warning message-spans-lines PosMntReq']],
])('blames the file and not the message when %s is written %s', async (old, fresh, expected) => {
  const { findings, fileFindings } = await edited('exercise', old, fresh);
  expect(findings).toEqual([]);
  expect(brief(fileFindings)).toEqual(expected);
});

it('does not let a flood of warnings hide an error', async () => {
  const { instruction } = await edited('exercise', '<Instrmt', `${'<Sub/>'.repeat(200)}<Odd/><Instrmt`);
  expect(instruction).toBeUndefined();
});

it('refuses a file that was cut short', async () => {
  await expect(readAll(batch('exercise').replace('</FIXML>', ''))).rejects.toThrow(InputError);
});
