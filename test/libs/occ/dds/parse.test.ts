import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { clearpost } from '../../../support/command.js';
import { scratchFile } from '../../../support/scratch.js';
import { ADJUSTMENT_ACCEPTED, POSITION, TRADE } from './messages.js';

async function parse(input, ...flags) {
  const { code, stdout, stderr } = await clearpost(['parse', '-', ...flags], { input });
  const values = stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  return { code, values, types: values.map(({ type }) => type), stderr };
}

const POSITION_ADJUSTMENT = ADJUSTMENT_ACCEPTED.replace('RptID="9" RptTyp="2" MtchStat="0"', 'TrdDt="2026-03-03"');

describe('clearpost parse', () => {
  it("tells the firm's own trade report from OCC's answer to it", async () => {
    expect(await parse(`<FIXML>${TRADE}${POSITION_ADJUSTMENT}${ADJUSTMENT_ACCEPTED}</FIXML>`)).toMatchObject({
      code: 0,
      types: ['stock-loan-trade', 'position-adjustment', 'trade-capture-report'],
    });
  });

  it('reads its own output for an instruction back unchanged', async () => {
    const { values } = await parse(POSITION_ADJUSTMENT);
    expect((await parse(JSON.stringify(values))).values).toEqual([expect.objectContaining(values[0])]);
  });

  it('reads a table of instructions, with the flags that validate takes', async () => {
    const table = 'account.member,account.type,instrument,quantity\n311,C,XYZ270115P00030500,40\n';
    expect((await parse(table, '--type', 'exercise', '--business-date', '2026-03-03')).values).toMatchObject([
      { type: 'exercise', businessDate: '2026-03-03', account: { member: '00311' }, quantity: 40 },
    ]);
  });

  it('prints what it can read from a gzipped file, and quotes what it cannot', async () => {
    const { code, types, stderr } = await parse(gzipSync(`${TRADE.replace('"700"', '"many"')}\n${POSITION}`));
    expect([code, types]).toEqual([1, ['stock-loan-position']]);
    expect(stderr).toMatch(/^<stdin>:1:\d+: error: @LastQty.*\n.*LastQty="many"/);
  });

  it('reads each file of a zip file, and names the one that is cut off', async () => {
    const archive = zipSync({ 'a.xml': Buffer.from(TRADE.slice(0, 99)), 'b.xml': Buffer.from(POSITION, 'utf16le') });
    const { code, stdout, stderr } = await clearpost(['parse', scratchFile('day.zip', archive)]);
    expect([code, JSON.parse(stdout).type]).toEqual([1, 'stock-loan-position']);
    expect(stderr).toMatch(/day\.zip\/a\.xml:1:100: error: .*\[truncated-xml\]/);
  });

  it('fails a batch whose count is wrong, and passes an empty one', async () => {
    expect(await parse(`<Batch TotMsg="2">${TRADE}</Batch>`)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('TotMsg'),
    });
    expect(await parse('<FIXML><Batch TotMsg="0"/></FIXML>')).toMatchObject({ code: 0, values: [] });
  });

  it('calls a missing file a wrong call', async () => {
    expect((await clearpost(['parse', 'no-such-file.xml'])).code).toBe(2);
  });
});
