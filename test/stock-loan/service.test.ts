import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { DataSource } from 'typeorm';
import { Reception } from '#server/inbound/files/reception.service';
import { SpooledFile } from '#server/platform/archive/spooled-file';
import { changeResults, plan, requestFor } from '#server/stock-loan/queue/queue';
import { breakRows, replaceBreaks } from '#server/stock-loan/results/break-rows';
import { Results } from '#server/stock-loan/results/results.service';
import { balanceDay } from '#server/stock-loan/runs/balance-day';
import { FAULT_KINDS } from '#simulator/stock-loan/index';
import { booksOf, MEMBER, OPTIONS, simulate, textOf } from '../libs/occ/reconcile/simulated.js';
import { clearpost } from '../support/command.js';
import { scratchFolder } from '../support/scratch.js';
import { everyFault, expectedOf, HELD_UP, resultOf } from './results.js';
import { fileOf, filesOf, LEDGER, MARKING, startLedger, without } from './served.js';

const shuffled = (items, seed) =>
  fc.sample(fc.shuffledSubarray(items, { minLength: items.length }), { seed, numRuns: 1 })[0];
const kindsOf = (items) => items.map(({ kind }) => kind).sort();

describe('balancing by itself', () => {
  test('the service and the command agree, in whatever order the files and the books come', async () => {
    const simulated = simulate({ positions: 60, faults: everyFault, repeatEvery: 9 });
    const folder = scratchFolder();
    const saved = (name, text) => (writeFileSync(join(folder, name), text), join(folder, name));
    const { stdout } = await clearpost([
      ...['reconcile', '--member', MEMBER, '--json', '--books', saved('books.jsonl', booksOf(simulated))],
      ...Object.entries(OPTIONS.marking).flatMap(([who, { percent, step }]) => [
        '--marking',
        `${who}=${percent}:${step}`,
      ]),
      ...filesOf(...simulated).map((file) => saved(file.name, textOf(file))),
    ]);
    const { days, breaks, gaps } = JSON.parse(stdout);
    expect(new Set(kindsOf(breaks))).toEqual(new Set(FAULT_KINDS));

    const service = await startLedger();
    for (const file of shuffled([...filesOf(...simulated), 'books'], 1)) {
      if (file === 'books') await service.post(`${LEDGER}/books?member=${MEMBER}`, booksOf(simulated));
      else await service.store(file);
      await service.balance();
    }
    expect(await resultOf(service)).toMatchObject({ days, breaks, gaps });
    expect(kindsOf(await service.exceptions())).toEqual(Array(4).fill('stock-loan-breaks'));
  });

  test('after each file, the result is that of the files so far', async () => {
    const simulated = simulate({ seed: 5, days: 6, positions: 60, faults: everyFault });
    const files = shuffled(
      filesOf(...simulated).filter(({ kind }) => kind !== 'prices'),
      3,
    );
    const service = await startLedger({ stockLoan: { ...MARKING, members: [MEMBER] } });
    for (const [index, file] of files.entries()) {
      await service.receive(file);
      const expected = await expectedOf(files.slice(0, index + 1));
      expect(await resultOf(service)).toMatchObject(expected);
      const raised = (await service.exceptions()).filter(({ kind }) => kind === 'stock-loan-gap');
      expect(raised).toHaveLength(expected.gaps.length);
    }
  });

  test('a missing day is one exception, until its files come', async () => {
    const [first, lost, third] = simulate({ days: 3 });
    const service = await startLedger();
    await service.receive(...filesOf(first, third));
    expect(await service.exceptions()).toMatchObject([
      { kind: 'stock-loan-gap', member: MEMBER, businessDate: lost.businessDate },
    ]);
    expect(await service.breaks()).toEqual([]);

    await service.store(...lost.files);
    expect((await service.days()).map(({ pending }) => pending)).toEqual([false, true]);
    await service.balance();
    expect(await service.exceptions()).toEqual([]);
    expect(await service.days()).toMatchObject(Array(3).fill({ status: 'balanced', pending: false }));
  });

  test('a late trade clears the orphan reclaim of a much later day', async () => {
    const simulated = simulate({ days: 6, actions: 0 });
    const [lines, last] = [textOf(fileOf(simulated[0], 'trades')).split('\n'), simulated[5]];
    const original = lines.find((line) => line.includes('TransTyp="0"'));
    const reclaim = original
      .replace('TransTyp="0"', 'TransTyp="1"')
      .replace(/BizDt="[^"]*"/, `BizDt="${last.businessDate}"`)
      .replace(/RptID="/, 'RptID="9');
    const orphans = () => service.breaks('kind=orphan-reclaim');
    const service = await startLedger();
    await service.receive(
      ...without(filesOf(...simulated), fileOf(simulated[0], 'trades')),
      `<FIXML>${reclaim}</FIXML>`,
    );
    expect(await orphans()).toEqual([]);
    await service.receive(without(lines, original).join('\n'));
    expect(await orphans()).toContainEqual(expect.objectContaining({ businessDate: last.businessDate }));
    await service.receive(`<FIXML>${original}</FIXML>`);
    expect(await orphans()).toEqual([]);
  });

  test('a counterparty is not balanced, and a member that begins later misses no earlier day', async () => {
    const ours = simulate({ days: 3 });
    const [later] = simulate({ member: '00777', firstDay: ours[2].businessDate, days: 1, trades: 0, actions: 0 });
    const service = await startLedger({ stockLoan: {} });
    await service.receive(...filesOf(...ours), textOf(fileOf(later, 'positions')).replaceAll('RptID="', 'RptID="7'));
    const days = await service.days();
    expect(new Set(days.map(({ member }) => member))).toEqual(new Set([MEMBER, '00777']));
    expect(days.flatMap(({ gaps }) => gaps)).toEqual([]);
  });

  test('new settings balance history again, on every node alike', async () => {
    const [first, closed, third] = simulate({ days: 3, faults: [{ kind: 'mark', day: 0 }] });
    const old = await startLedger();
    await old.receive(...filesOf(first, third));
    expect(kindsOf(await old.exceptions())).toEqual(['stock-loan-breaks', 'stock-loan-gap']);

    const { databaseUrl } = old.settings;
    const calendar = { closedDays: [closed.businessDate] };
    await (await startLedger({ databaseUrl, calendar, stockLoan: { tolerance: 100 } })).balance();
    await old.receive(
      `${textOf(fileOf(first, 'end-of-day')).replace('FinalizationCycle="', 'FinalizationCycle="Late ')}`,
    );
    expect(await old.breaks('kind=mark')).toEqual([]);
    expect((await old.days()).flatMap(({ gaps }) => gaps)).toEqual([]);

    await (await startLedger({ databaseUrl, stockLoan: { members: ['1'] } })).balance();
    expect(await old.all(`${LEDGER}/days?member=${MEMBER}`)).toEqual([]);
    expect(await old.all(`/v1/exceptions?member=${MEMBER}`)).toEqual([]);
  });

  test('a file that comes during a run is not lost, and a run that wakes late undoes nothing', async () => {
    const [day] = simulate({ days: 1 });
    const service = await startLedger();
    await service.receive(fileOf(day, 'positions'));
    const db = service.app.get(DataSource);
    const planNow = () => changeResults(db, (tx) => plan(tx, false));

    await service.store(fileOf(day, 'end-of-day'));
    await planNow();
    const request = await requestFor(db.manager, { member: MEMBER, businessDate: day.businessDate });
    const outcome = await balanceDay(db, request);
    const finish = () => changeResults(db, (tx) => service.app.get(Results).record(tx, request, outcome));
    await service.store(...day.files);
    await planNow();
    await finish();
    expect(await service.days()).toMatchObject([{ status: 'unbalanced', pending: true }]);

    const other = await startLedger({ databaseUrl: service.settings.databaseUrl });
    await Promise.all([service.balance(), other.balance()]);
    await finish();
    expect(await service.days()).toMatchObject([{ status: 'balanced', pending: false }]);
    expect(await service.sql(`SELECT 1 FROM journal WHERE action = 'balanced'`)).toHaveLength(1);
  });

  test('a day is still pending for a request that overlaps the planning of its run', async () => {
    const [day] = simulate({ days: 1 });
    const service = await startLedger();
    await service.receive(fileOf(day, 'positions'));
    await service.store(fileOf(day, 'trades'));
    const { answers } = await changeResults(service.app.get(DataSource), async (tx) => {
      await tx.query('LOCK stock_loan_arrivals');
      const answers = Promise.all([service.days(), service.get(`${LEDGER}/marks/total`)]);
      await expect.poll(() => tx.query(HELD_UP), { timeout: 25_000 }).toHaveLength(2);
      await plan(tx, false);
      return { answers };
    });
    expect(await answers).toMatchObject([[{ pending: true }], { body: { pending: true } }]);
  });

  test('files that came together are balanced together, unless one stays unstored', async () => {
    const [first, day] = simulate({ days: 2, actions: 6 });
    const service = await startLedger();
    const late = fileOf(day, 'adjustments');
    await service.receive(...first.files);
    await service.store(...without(day.files, late));
    const bytes = await SpooledFile.from(late.name, [Buffer.from(textOf(late))], service.settings);
    onTestFinished(() => bytes.close());
    await service.app.get(Reception).receive(bytes, { source: 'pulled', receivedBy: 'system', memberLimit: null });
    await service.balance();
    expect(await service.breaks()).toEqual([]);
    expect((await service.get(`${LEDGER}/marks/total?businessDate=${day.businessDate}`)).body.pending).toBe(true);

    await service.sql(`UPDATE stock_loan_arrivals SET noted_at = noted_at - interval '5 minutes'`);
    await service.balance();
    expect(await service.days()).toMatchObject([{ status: 'balanced' }, { status: 'unbalanced' }]);
    await service.sweep('dds-load-reports');
    await service.balance();
    expect(await service.days()).toMatchObject(Array(2).fill({ status: 'balanced', pending: false }));
  });

  test("a stream of today's trades does not keep an earlier day waiting", async () => {
    const [earlier, today] = simulate({ days: 2 });
    const trades = textOf(fileOf(today, 'trades')).split('\n').slice(2, 8);
    const service = await startLedger();
    await service.store(...earlier.files, `<FIXML>${trades.pop()}</FIXML>`);
    const results = service.app.get(Results);
    const record = results.record.bind(results);
    const balanced = [];
    vi.spyOn(results, 'record').mockImplementation(async (tx, request, outcome) => {
      balanced.push(request.businessDate);
      if (trades.length) await service.store(`<FIXML>${trades.pop()}</FIXML>`);
      return record(tx, request, outcome);
    });
    await service.balance();
    expect(balanced.slice(0, 3)).toEqual([today.businessDate, earlier.businessDate, today.businessDate]);
    expect((await service.days())[1]).toMatchObject({ trades: 6, pending: false });
  });

  test('a stored file wakes a worker, which balances a large day in a thread', async () => {
    const [day] = simulate({ days: 1, positions: 4000, trades: 6000, faults: [{ kind: 'quantity', day: 0 }] });
    const service = await startLedger({ jobs: { enabled: true } });
    await service.store(fileOf(day, 'adjustments'), fileOf(day, 'trades'), fileOf(day, 'positions'));
    await expect.poll(service.breaks, { timeout: 25_000, interval: 200 }).toMatchObject(day.faults);
  });
});

describe('breaks', () => {
  test('a break is explained, opens again when its figures change, and is cleared by a correction', async () => {
    const [day] = simulate({ days: 1 });
    const [lines, service] = [textOf(fileOf(day, 'positions')).split('\n'), await startLedger()];
    const marked = (mark) => `<FIXML>${lines[2].replace(/(Typ="IMTM"[^>]* Amt=")[^"]*/, `$1${mark}`)}</FIXML>`;
    await service.receive(...day.files, marked('1234567'));
    const [{ id, ...found }] = await service.breaks();
    expect(found).toMatchObject({ kind: 'mark', status: 'open', actual: '1234567', ageDays: 28 });
    const [exception] = await service.exceptions();
    expect(exception).toMatchObject({ message: expect.stringContaining('1 mark'), dismissible: false });

    const explain = (body) => service.post(`${LEDGER}/breaks/${id}/explain`, body);
    expect((await explain({ reason: 'Fee', actual: '1' })).status).toBe(409);
    expect((await explain({})).status).toBeGreaterThanOrEqual(400);
    expect((await explain({ reason: 'Fee', actual: '1234567' })).body).toMatchObject({
      status: 'explained',
      explainedBy: expect.stringContaining('admin'),
      explanation: 'Fee',
    });
    await service.post(`${LEDGER}/books`, booksOf([day]));
    await service.balance();
    expect(await service.exceptions()).toEqual([]);
    expect(await service.days()).toMatchObject([{ status: 'unbalanced', openBreaks: 0, explainedBreaks: 1 }]);

    await service.receive(marked('7654321'));
    expect(await service.breaks()).toMatchObject([{ id, status: 'open', actual: '7654321', explanation: null }]);
    expect(await service.exceptions()).toHaveLength(1);

    // Within the tolerance. The first version again would be a repeat.
    await service.receive(marked((Number(found.expected) + 0.01).toFixed(2)));
    service.clock.advance(5 * 86_400);
    const { body } = await service.get(`${LEDGER}/breaks/${id}`);
    expect(body).toMatchObject({ status: 'cleared', ageDays: 28 });
    expect(body.timeline.map(({ action }) => action)).toEqual(['opened', 'explained', 'reopened', 'cleared']);
    expect(body.timeline[1]).toMatchObject({ reason: 'Fee', data: { actual: '1234567' } });
    const events = (await service.get('/v1/events?type=stock-loan-break.*')).body.items;
    expect(events).toMatchObject(body.timeline.map((entry) => ({ ...entry, subjectId: id, member: MEMBER })));
    expect([await service.breaks(), await service.exceptions()]).toEqual([[], []]);
    expect((await explain({ reason: 'Late' })).status).toBe(409);
  });

  test('a day says what it was balanced without', async () => {
    const [day] = simulate({ days: 1 });
    const service = await startLedger();
    const after = async (lines) => {
      await service.post(`${LEDGER}/books`, lines);
      await service.balance();
      return service.days();
    };
    await service.receive(...day.files);
    expect(await service.days()).toMatchObject([{ status: 'balanced', notChecked: ['carry-over', 'books'] }]);
    expect(await after(booksOf([day]).replaceAll('"value"', '"Contract Amt"'))).toMatchObject([
      { status: 'balanced', booksCompared: true, notChecked: ['carry-over', 'book-values'] },
    ]);
    expect(await after(booksOf([day]))).toMatchObject([{ notChecked: ['carry-over'] }]);
  });

  test('books are compared, replaced and withdrawn, and their breaks explained together', async () => {
    const [day] = simulate({ days: 1 });
    const service = await startLedger();
    const table = 'account type,contra,cusip,side,qty\nF,549,459200101,L,100\n';
    const upload = (text, query = '') => service.post(`${LEDGER}/books?name=books.csv${query}`, text);
    const codes = async (...given) => (await upload(...given)).body.findings.map(({ code }) => code);
    const dated = `&businessDate=${day.businessDate}`;
    expect(await codes(table)).toEqual(['books-without-date', 'books-without-member', 'books-without-values']);
    expect(await codes(table.replace(',100', ',-1'), dated)).toEqual(['books-invalid-field']);
    expect(await codes(table, `${dated}&member=608`)).toEqual(['books-waiting', 'books-without-values']);

    await service.receive(...day.files);
    const breaks = (await service.breaks()).map(({ id }) => ({ id }));
    expect(breaks).toHaveLength(day.books().length + 1);
    expect(await service.exceptions()).toHaveLength(1);
    const explain = (given) => service.post(`${LEDGER}/breaks/explain`, { breaks: given, reason: 'Wrong export' });
    expect((await explain([...breaks, { id: '999999' }])).status).toBe(404);
    expect(await service.breaks('status=explained')).toEqual([]);
    expect((await explain(breaks)).body).toEqual({ explained: breaks.length });

    await upload(booksOf([day]));
    await service.balance();
    expect(await service.days()).toMatchObject([{ status: 'balanced', booksCompared: true }]);
    const { id } = (await upload(table, dated)).body;
    await service.balance();
    expect(await service.breaks('status=open')).toHaveLength(breaks.length);
    await service.post(`${LEDGER}/books/${id}/withdraw`, { reason: 'Wrong export' });
    await service.balance();
    expect(await service.days()).toMatchObject([{ status: 'balanced', booksCompared: false }]);
    expect((await service.all(`${LEDGER}/books`)).map(({ status }) => status)).toEqual([
      'withdrawn',
      'replaced',
      'replaced',
    ]);
    expect((await service.get(`${LEDGER}/books/${id}/file`)).text).toBe(table);
  });

  test('the first breaks of a service are stored without reading them over and over', async () => {
    const service = await startLedger();
    await service.sql('VACUUM ANALYZE stock_loan_breaks');
    const day = { member: MEMBER, businessDate: '2026-11-23' };
    const figures = { kind: 'books', measure: 'shares', expected: '1', actual: '0' };
    const found = breakRows(Array.from({ length: 2000 }, (_, index) => ({ key: String(index), ...figures })));
    const [{ pages }] = await service.app.get(DataSource).transaction(async (tx) => {
      await replaceBreaks(tx, day, found, service.clock.now());
      return tx.query(`SELECT pg_stat_get_xact_blocks_fetched('stock_loan_breaks'::regclass)::int AS pages`);
    });
    expect(await service.sql('SELECT FROM stock_loan_breaks')).toHaveLength(2000);
    expect(pages).toBeLessThan(5 * 2000);
  });

  test('large books are read in a thread, to the same effect, and those of a member not balanced are pointed out', async () => {
    const [day] = simulate({ days: 1, positions: 2100, trades: 1, actions: 0 });
    const service = await startLedger({ stockLoan: { members: [MEMBER] } });
    const books = booksOf([day]);
    const upload = async (text) => (await service.post(`${LEDGER}/books`, text)).body;
    await service.store(...day.files);
    expect(await upload(books)).toMatchObject({ lines: day.books().length, findings: [] });
    await service.balance();
    expect(await service.days()).toMatchObject([{ status: 'balanced', booksCompared: true }]);

    expect(await upload(`${books}{`)).toMatchObject({ status: 422, findings: [{ code: 'malformed-records' }] });
    expect((await upload(`no,such,columns\n${'1,2,3\n'.repeat(500_000)}`)).status).toBe(422);
    const { findings } = await upload(books.replaceAll(`"member":"${MEMBER}"`, '"member":"00777"'));
    expect(findings).toMatchObject([{ severity: 'warning', code: 'books-of-other-member' }]);
  });
});
