import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { settingsSchema } from '#server/settings';
import { sampleDay, sampleSymbols, writeCapture, writeDropCopy } from '#simulator/cfe/index';
import { message } from '../libs/cfe/boe-tables.js';
import { execution, future, tradeBreak } from '../libs/cfe/reading.js';
import { TODAY } from '../support/service.js';
import { FILL, north, request, startDesk } from './desk.js';

const day = sampleDay(TODAY);
const log = writeDropCopy(day);
const idsOf = (fills) => fills.map(({ execId }) => execId);

describe('files of fills', () => {
  test('a day is listed as it clears, and each fill shows its reports', async () => {
    const desk = await startDesk();
    expect(await desk.handIn(log)).toMatchObject({
      status: 201,
      body: { kind: 'fills', businessDates: [TODAY], counts: { new: 12, repeated: 1, setAside: 0 } },
    });
    expect(await desk.handIn(log)).toMatchObject({ status: 200, body: { repeated: true } });
    const found = async (query) => idsOf(await desk.all(`/v1/fills?${query}`));
    expect(await found('status=busted,spread-parent')).toEqual(['A1234B56D', 'A1234B569']);
    expect(await found('hasCmta=true')).toEqual(['A1234B56F']);
    expect(await found('free=true&side=sell&account=BETA-2&symbol=VX')).toEqual(['A1234B56E', 'A1234B56A']);
    expect(await desk.fill(`${TODAY}-A1234B56C-sell`)).toMatchObject({
      ...{ status: 'ready', member: '00123', price: '18.4361', tradedPrice: '-0.02', free: 7, allocated: 0 },
      reports: [{ type: 'fill', fileId: '1', line: 7 }, { type: 'fill-restatement' }],
    });

    expect(await desk.all('/v1/fills?execId=0a1234b567.B')).toMatchObject([{ execId: 'A1234B567' }]);

    const first = (await desk.get('/v1/fills?limit=5')).body;
    const second = (await desk.get(`/v1/fills?limit=5&cursor=${first.nextCursor}`)).body;
    expect([...first.items, ...second.items]).toEqual(await desk.all('/v1/fills'));
    expect((await desk.get('/v1/fills?format=csv')).text.trim().split('\n')).toHaveLength(10);
    expect(await desk.handIn('Not a log')).toMatchObject({
      status: 422,
      body: { findings: [{ code: 'fills-format' }] },
    });
  });

  test('what a log holds besides reports is counted by reason, and kept with the file', async () => {
    const desk = await startDesk();
    const [heartbeat, order] = [execution({ 35: '0', 32: 0 }), execution({ 150: 0, 32: 0 })];
    const { body } = await desk.handIn(`Engine started\n${heartbeat}${order}${execution()}${heartbeat}`);
    const passedOver = { 'line-without-message': 1, 'session-message': 2, 'order-message': 1 };
    expect([body.counts.total, body.passedOver]).toEqual([1, passedOver]);
    expect((await desk.get(`/v1/dds/files/${body.id}`)).body.passedOver).toEqual(passedOver);
  });

  test('the order of files makes no difference, and what waited for a later one clears', async () => {
    const [whole, piecemeal] = [await startDesk(), await startDesk()];
    await whole.handIn(log);
    for (const line of log.trim().split('\n').reverse()) await piecemeal.handIn(line);
    expect(await piecemeal.all('/v1/fills')).toEqual(await whole.all('/v1/fills'));
    expect(await piecemeal.all('/v1/exceptions?status=resolved')).not.toEqual([]);
    expect(await piecemeal.openExceptions()).toEqual([]);
  });

  test('a log that is pulled while it grows adds only what is new, and its half message is forgotten', async () => {
    const desk = await startDesk({}, { dds: { settleSeconds: 0, cutOffGraceSeconds: 0 } });
    const inbound = join(desk.settings.dataDir, 'inbound');
    mkdirSync(inbound, { recursive: true });
    const pull = async (content) => {
      writeFileSync(join(inbound, 'dropcopy.log'), content);
      await desk.post('/v1/dds/pulls');
      return (await desk.all('/v1/dds/files?kind=fills'))[0].counts;
    };
    expect(await pull(log.slice(0, log.indexOf('A1234B569')))).toMatchObject({ new: 2, setAside: 1 });
    expect(await desk.openExceptions()).toMatchObject([{ kind: 'dds-messages-set-aside' }]);
    expect(await pull(log)).toMatchObject({ new: 10, repeated: 3, setAside: 0 });
    expect(await desk.openExceptions()).toEqual([]);

    await desk.handIn(execution({ 17: 'B00000001' }).replace('18.25', '18.26'));
    await desk.handIn(execution({ 17: 'B00000002' }), execution({ 17: 'B00000003' }));
    expect(await desk.openExceptions()).toMatchObject([{ kind: 'dds-messages-set-aside' }]);
  });

  test.each([
    [
      'a drop copy that spells them out',
      async (desk) =>
        void (await desk.handIn(
          execution({ 17: 'B00000001' }),
          execution({ 17: 'B00000002', 48: '0003lS', 200: '202702', 205: '17' }),
        )),
    ],
    [
      'a changed symbol table',
      async ({ settings: { databaseUrl } }) => {
        const restarted = await startDesk({ symbols: sampleSymbols(TODAY) }, { databaseUrl });
        restarted.clock.set('2027-01-04', '10:00');
        await restarted.sweep('fills-derive');
      },
    ],
  ])('unknown mapped ids are exceptions until %s resolves them', async (_, resolve) => {
    const desk = await startDesk();
    await desk.handIn(writeCapture(day));
    expect(await desk.openExceptions()).toMatchObject(
      Array(3).fill({ kind: 'fill-unresolved', subject: 'fill', member: '00123' }),
    );
    await resolve(desk);
    expect(await desk.all('/v1/fills?status=unresolved')).toEqual([]);
    expect(await desk.openExceptions()).toEqual([]);
  });

  test('reports that disagree are an exception until the fill is busted', async () => {
    const desk = await startDesk();
    await desk.handIn(execution(), execution({ 32: 9 }));
    expect(await desk.openExceptions()).toMatchObject([{ kind: 'fill-conflict', subjectId: FILL }]);
    expect((await desk.allocate(1)).body.findings).toMatchObject([{ code: 'fill-not-ready' }]);
    await desk.handIn(tradeBreak());
    expect(await desk.openExceptions()).toEqual([]);
  });

  test("a quote's restatement is an exception until its execution comes", async () => {
    const desk = await startDesk({ symbols: sampleSymbols(TODAY) });
    const quote = {
      ExecId: 36,
      QuoteSymbol: '0004aT',
      TransactionTime: BigInt(Date.parse(`${TODAY}T20:00Z`)) * 10n ** 6n,
    };
    await desk.handIn(message('TASQuoteRestatement', { ...quote, ClearingSymbol: '0003lR', ClearingPrice: 184_400 }));
    expect(await desk.openExceptions()).toMatchObject([{ kind: 'fill-report-unmatched' }]);
    await desk.handIn(message('QuoteExecution', { ...quote, Side: '2', LastShares: 3, LastPx: -100 }));
    expect(await desk.all('/v1/fills')).toMatchObject([{ status: 'ready', price: '18.44', free: 3 }]);
    expect(await desk.openExceptions()).toEqual([]);
  });

  test('a weekly VX future is not allocated until the table gives its symbol', async () => {
    const desk = await startDesk();
    await desk.handIn(execution({ 205: '06' }));
    expect((await desk.allocate(1)).body.detail).toContain('Add "VX 2027-01-06" to the symbol table');
    const instrument = future('2027-01-06', 'VX01');
    const restarted = await startDesk(
      { symbols: { 'VX 2027-01-06': instrument } },
      { databaseUrl: desk.settings.databaseUrl },
    );
    expect((await restarted.allocate(1)).body.allocations).toMatchObject([{ instruction: { instrument } }]);
  });

  test("a key limited to one member neither sees, allocates nor busts another's fills", async () => {
    const rules = [{ name: 'All', account: '*', receivers: [{ account: north, share: 1 }] }];
    const desk = await startDesk({ members: { OTHR: '777' }, rules });
    await desk.handIn(execution());
    const group = (await desk.allocate(1)).body;
    const other = await desk.as('submitter', { members: ['00777'] });
    expect((await other.post('/v1/fills/files', execution({ 17: 'B00000001', 128: 'OTHR' }))).status).toBe(201);

    expect(idsOf(await other.all('/v1/fills'))).toEqual(['B00000001']);
    expect(await other.all('/v1/fills/proposals')).toMatchObject([{ member: '00777' }]);
    for (const path of [FILL, `allocations/${group.id}`])
      expect((await other.get(`/v1/fills/${path}`)).status).toBe(404);
    for (const path of ['allocations', 'allocations/dry-run'])
      expect((await other.post(`/v1/fills/${path}`, request(1))).status).toBe(404);
    for (const file of [
      tradeBreak({ 128: 'OTHR' }),
      execution({ 128: 'OTHR', 60: '20261221-14:00:00' }),
      execution({ 17: 'B00000002' }),
    ])
      expect((await other.post('/v1/fills/files', file)).status).toBe(403);
    expect(await desk.fill()).toMatchObject({ status: 'ready', member: '00123', allocated: 1 });
    expect((await desk.allocate(1, { account: { member: '777' } })).body.findings).toMatchObject([
      { code: 'fill-member' },
    ]);
  });
});

test.each([
  { rules: [{ name: 'A', account: 'A*', receivers: [{ account: north, share: 0.5 }] }] },
  { rules: [{ name: 'A', account: 'A*', receivers: [{ account: north, share: 0 }] }] },
  { rules: [{ name: 'A', account: 'A*B', receivers: [{ account: north, share: 1 }] }] },
  { rules: [{ name: 'A', account: 'A*', receivers: [] }] },
  { symbols: { '000Opt': { symbol: 'UX1A', kind: 'call', contractDate: '2027-01-20' } } },
  { symbols: { '0003lR': future('2027-02-30') } },
])('the service does not start with %j', (fills) => {
  expect(settingsSchema.safeParse({ fills }).error.issues).toHaveLength(1);
});
