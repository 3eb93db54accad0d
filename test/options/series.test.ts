import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { startService } from '../support/service.js';

/** A line of the download for XYZ calls. */
const change = (exchange, action, dollars, { date = 'Jan152027', on = '12/18/26', from = on, kinds = 'C   ' } = {}) =>
  `${exchange.padEnd(4)}${action}${on}${'XYZ \\ HOLDINGS'.padEnd(30)}XYZ   ${date}${String(dollars * 1000).padStart(8, '0')}${kinds}${from}\n`;

const adds = [
  ...[7.5, 25, 30, 35, 40].map((strike) => change('CBOE', 'A', strike, { on: '12/01/26' })),
  ...[25, 30].map((strike) => change('ISE', 'A', strike, { on: '12/01/26' })),
  change('CBOE', 'A', 32.5, { date: 'Feb192027', kinds: 'C P ' }),
  change('CBOE', 'A', 45, { from: '12/22/26' }),
].join('');
const deletes = [change('CBOE', 'D', 25), change('CBOE', 'D', 30), change('ISE', 'D', 30)].join('');

const exercise = (strike, symbol = 'XYZ') => ({
  type: 'exercise',
  account: { member: '00123', type: 'C' },
  instrument: { symbol, kind: 'call', contractDate: '2027-01-15', strike },
  quantity: 1,
});

async function withSeries(settings = {}) {
  const service = await startService(settings);
  for (const file of [deletes, adds]) await service.post('/v1/series/files', file);
  const warnings = async (...given) => {
    const { status, body } = await service.post('/v1/instructions', exercise(...(given as [string])));
    expect(status).toBe(201);
    return body.findings.map(({ code, message }) => `${code}: ${message}`);
  };
  return { ...service, warnings };
}

describe("OCC's series download in the service", () => {
  test('every change is kept by exchange, once, whatever the order of files', async () => {
    const service = await withSeries();
    expect(await service.all('/v1/series?symbol=xyz&contractDate=2027-01-15')).toMatchObject([
      { strike: '7.5', status: 'listed', name: 'XYZ \\ HOLDINGS' },
      {
        strike: '25',
        status: 'listed',
        exchanges: ['ISE'],
        changes: [{ action: 'add' }, { action: 'add' }, { action: 'delete', fileId: '1' }],
      },
      { strike: '30', status: 'delisted', since: '2026-12-18', exchanges: ['CBOE', 'ISE'] },
      { strike: '35' },
      { strike: '40' },
      { strike: '45', status: 'not-yet-listed', from: '2026-12-22' },
    ]);
    expect(await service.all('/v1/series?symbol=XYZ&strike=30.00&on=2026-12-17')).toMatchObject([{ status: 'listed' }]);
    expect(await service.all('/v1/series?symbol=XYZ&exchange=ISE')).toHaveLength(2);
    expect(await service.all('/v1/series?symbol=XYZ&kind=put')).toHaveLength(1);
    expect((await service.get('/v1/series?kind=put')).status).toBe(400);

    const first = (await service.get('/v1/series?limit=5')).body;
    const second = (await service.get(`/v1/series?limit=5&cursor=${first.nextCursor}`)).body;
    expect([...first.items, ...second.items]).toEqual(await service.all('/v1/series'));

    const again = await service.post('/v1/series/files', `${deletes}CBOEA garbled\n${change('BOX', 'A', 30)}`);
    expect(again.body).toMatchObject({ counts: { new: 1, repeated: 3, setAside: 1 } });
    expect(again.body.findings[0]).toMatchObject({ code: 'unreadable-series', line: 4 });
    expect((await service.post('/v1/series/files', `${change('BOX', 'A', 99)}${'x'.repeat(2000)}`)).status).toBe(422);
    expect(await service.all('/v1/series?symbol=XYZ&strike=99')).toEqual([]);
    const limited = await service.as('submitter', { members: ['00123'] });
    expect((await limited.post('/v1/series/files', change('BOX', 'A', 98))).status).toBe(403);
  });

  test('one that is withdrawn leaves only what another file has too', async () => {
    const service = await startService();
    await service.post('/v1/series/files', adds);
    await service.post('/v1/series/files', change('CBOE', 'A', 35, { on: '12/01/26' }));
    expect((await service.post('/v1/dds/files/1/withdraw', { reason: 'Wrong day' })).status).toBe(200);
    expect(await service.all('/v1/series')).toMatchObject([{ strike: '35' }]);
  });

  test('a pull tells it by its content', async () => {
    const service = await startService({ dds: { settleSeconds: 0 } });
    const inbound = join(service.settings.dataDir, 'inbound');
    mkdirSync(inbound, { recursive: true });
    writeFileSync(join(inbound, 'monday'), gzipSync(adds));
    writeFileSync(join(inbound, 'tuesday'), 'No record(s) found\r\n');
    await service.post('/v1/dds/pulls');
    expect(await service.all('/v1/dds/files')).toMatchObject(Array(2).fill({ kind: 'series', status: 'stored' }));
    expect(await service.all('/v1/series')).toHaveLength(8);
  });

  test('only a series that is delisted everywhere is a warning', async () => {
    const { warnings } = await withSeries();
    expect(await warnings('30')).toEqual([expect.stringMatching(/^series-delisted: .*since 2026-12-18.*CBOE, ISE/)]);
    for (const strike of ['25', '32.5', '35', '45']) expect(await warnings(strike)).toEqual([]);
  });

  test('once the list is complete, so is an unknown one, with the nearest strikes and dates', async () => {
    const service = await withSeries({ series: { complete: true } });
    expect(await service.warnings('32.5')).toEqual([
      'series-unknown: XYZ 2027-01-15 32.5 call is not among the listed series. Nearest strikes: 25, 35, 40. Nearest dates: 2027-02-19. Check the series.',
    ]);
    expect(await service.warnings('45')).toEqual([expect.stringContaining('It is listed from 2026-12-22.')]);
    expect(await service.warnings('35', 'XZY')).toEqual([expect.stringContaining('No call of XZY is.')]);
    expect(await service.warnings('35')).toEqual([]);

    const upload = JSON.stringify(
      ['7.5', '30', '31', '31.0'].map((strike, n) => ({ ...exercise(strike), quantity: n + 2 })),
    );
    await service.post('/v1/uploads', upload);
    const stored = (await service.all('/v1/instructions?uploadId=1')).reverse();
    expect(stored.map(({ findings }) => findings[0]?.code)).toEqual([
      undefined,
      'series-delisted',
      'series-unknown',
      'series-unknown',
    ]);
  });
});
