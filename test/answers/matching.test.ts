import { describe, expect, test } from 'vitest';
import { Matcher } from '#server/answers/matching/matcher.service';
import { account, option } from '../simulator/firm.js';
import { startService, TODAY } from '../support/service.js';
import { ACCEPTED, answer, exercise, fileOf, office, REJECTED, sample, TRADE } from './office.js';

const at = (time) => ({ TxnTm: `${TODAY}T${time}:00Z` });

describe('an answer', () => {
  test("gives its instruction a status, and the timeline shows OCC's own words", async () => {
    const api = await office();
    const [taken, refused] = await api.send(exercise(1), exercise(2), exercise(3));
    const reject = answer(refused, REJECTED);
    await api.hear(reject, answer(taken, ACCEPTED));

    expect(await api.statuses()).toEqual(['accepted', 'rejected', 'sent']);
    const { timeline, statusReason, batchLine } = await api.instruction(refused);
    expect([statusReason, batchLine]).toEqual(['Not enough held', expect.any(Number)]);
    expect(timeline.map(({ action, answer }) => [action, answer])).toEqual([
      ['queued', null],
      ['batched', null],
      ['sent', null],
      ['rejected', reject],
    ]);
    const [listed] = await api.all(`/v1/acknowledgements?instructionId=${refused.id}`);
    expect(listed).toMatchObject({ status: 'matched', meaning: 'rejected', member: '00123' });
    expect((await api.get(`/v1/acknowledgements/${listed.id}`)).body.raw).toBe(reject);
    expect((await api.get('/v1/acknowledgements?format=csv')).text).toContain('Not enough held');
  });

  test('that comes again changes nothing, unless its stamp shows that OCC acted twice', async () => {
    const api = await office();
    const [sent] = await api.send(exercise());
    const first = answer(sent, { ...ACCEPTED, ...at('16:00') });
    await api.hear(first);
    await api.hear(first, answer(sent, { ...ACCEPTED, ...at('16:00') }), answer(sent, { Stat: '3', ...at('17:00') }));
    expect(await api.statuses('acknowledgements')).toEqual(['matched', 'repeated', 'repeated']);
    expect(await api.exceptions()).toEqual([]);

    await api.send(exercise());
    await api.hear(answer(sent, { ...ACCEPTED, ...at('16:00') }));
    expect(await api.statuses()).toEqual(['accepted', 'sent']);

    await api.hear(answer(sent, { ...ACCEPTED, ...at('16:05') }), answer(sent, { ...ACCEPTED, ...at('16:06') }));
    expect(await api.statuses()).toEqual(['accepted', 'accepted']);
    expect((await api.all('/v1/exceptions'))[0].message).toContain('OCC may have it twice');
  });

  test('that contradicts a final status waits for a person, who can apply it', async () => {
    const api = await office();
    const [sent] = await api.send(exercise());
    await api.hear(answer(sent, REJECTED));
    const { body: repair } = await api.post(`/v1/rejects/${sent.id}/repair`, { changes: { quantity: 5 } });
    await api.hear(answer(sent, ACCEPTED));
    expect(await api.statuses()).toEqual(['rejected', 'pending-approval']);
    expect(await api.exceptions()).toEqual(['answer-conflicting']);

    const { body } = await api.post('/v1/acknowledgements/2/match', { instructionId: sent.id, reason: 'OCC confirms' });
    expect(body).toMatchObject({ status: 'matched', decisionReason: 'OCC confirms' });
    expect(await api.statuses()).toEqual(['accepted', 'pending-approval']);
    expect(await api.all('/v1/exceptions')).toMatchObject([{ kind: 'repair-superfluous', subjectId: repair.id }]);
  });

  test('that fits nothing is an exception until it is matched by hand or dismissed', async () => {
    const api = await office();
    const [sent, other] = await api.send(exercise(), sample('position-adjustment'));
    const stray = (quantity, codes) => answer(sent, codes).replace('Long="10"', `Long="${quantity}"`);
    await api.hear(stray(11, ACCEPTED), stray(12, ACCEPTED), answer(sent, { Stat: '77' }));
    expect(await api.exceptions()).toEqual(Array(3).fill('answer-unmatched'));
    expect((await api.get('/v1/acknowledgements/3')).body).toMatchObject({
      meaning: 'unknown',
      candidates: [{ id: sent.id }],
    });

    const match = async (id, { id: instructionId }) =>
      (await api.post(`/v1/acknowledgements/${id}/match`, { instructionId })).status;
    expect([await match(1, other), await match(3, sent), await match(1, { id: '99' })]).toEqual([409, 409, 404]);
    expect([await match(1, sent), await match(1, sent), await match(2, sent)]).toEqual([200, 409, 409]);
    const dismiss = async (id) => (await api.post(`/v1/acknowledgements/${id}/dismiss`, { reason: 'Keyed in' })).status;
    expect([await dismiss(1), await dismiss(2), await dismiss(2), await dismiss(3)]).toEqual([409, 200, 409, 200]);
    expect(await api.statuses()).toEqual(['accepted', 'sent']);
    expect(await api.exceptions()).toEqual([]);
  });

  test('among a crowd that fits nothing shares one exception with it, and one dismissal', async () => {
    const api = await office();
    const [{ fixml }] = await api.send(exercise());
    const strays = Array.from({ length: 30 }, (_, n) =>
      answer({ fixml: fixml.replace('"10"', `"${n + 11}"`) }, ACCEPTED),
    );
    const { id: fileId } = await api.hear(...strays);
    expect(await api.all('/v1/exceptions')).toMatchObject([
      { subject: 'dds-file', message: expect.stringMatching(/^30 answers/) },
    ]);
    expect((await api.post('/v1/acknowledgements/dismiss', { fileId, reason: 'Keyed in' })).body).toEqual({
      count: 30,
    });
    expect(await api.exceptions()).toEqual([]);
  });

  test("means what the firm's settings say", async () => {
    const api = await office({ acknowledgements: { codes: { 'PosMntRpt.Stat': { 1: 'rejected', 77: 'accepted' } } } });
    const sent = await api.send(exercise(1), exercise(2), exercise(3), exercise(4));
    const codes = [{ Stat: '1' }, { Stat: '77' }, { Stat: '0', Rslt: '1' }, { Stat: 'constructor' }];
    await api.hear(...sent.map((each, index) => answer(each, codes[index])));
    expect(await api.statuses()).toEqual(['rejected', 'accepted', 'rejected', 'sent']);
  });

  test('is matched by id where it has one, and else by content', async () => {
    const api = await office();
    const holding = (requestId) => sample('holding', { requestId });
    const [first, second] = await api.send(holding('H1'), holding('H2'));
    await api.hear(answer(first, { ...ACCEPTED, ReqID: undefined }));
    expect(await api.statuses('acknowledgements')).toEqual(['ambiguous']);
    await api.hear(answer(second, REJECTED).replace(/<Instrmt[^>]*>/, ''));
    await api.match();
    expect(await api.statuses()).toEqual(['accepted', 'rejected']);

    const [whole, notice] = await api.send(sample('do-not-exercise', { quantity: undefined, all: true }), exercise());
    await api.hear(
      answer(whole, ACCEPTED).replace('<Qty ', '<Qty Long="640" '),
      answer(notice, { ...ACCEPTED, ReqID: 'OCC-7' }),
    );
    expect((await api.statuses()).slice(2)).toEqual(['accepted', 'accepted']);
  });

  test('finds its instruction by index, without reading the others', async () => {
    const api = await office();
    await api.post(
      '/v1/uploads',
      Array.from({ length: 2000 }, (_, index) => exercise(index + 1)),
    );
    await api.deliver();
    const sent = await api.instruction({ id: 700 });
    await api.post('/v1/dds/files', fileOf([answer(sent, ACCEPTED)]));

    const count = `SELECT seq_tup_read + idx_tup_fetch AS read FROM pg_stat_xact_user_tables WHERE relname = 'instructions'`;
    const matcher = api.app.get(Matcher);
    const rowsRead = await matcher.inTurn(async (tx) => {
      const [before] = await tx.query(count);
      await matcher['readSome'](tx);
      return (await tx.query(count))[0].read - before.read;
    });
    expect((await api.instruction(sent)).status).toBe('accepted');
    expect(rowsRead).toBeLessThan(50);
  });

  test('is applied once by two nodes at the same moment', async () => {
    const api = await office();
    const other = await startService({ databaseUrl: api.settings.databaseUrl });
    const sent = await api.send(exercise(1), exercise(1), exercise(2));
    await api.post('/v1/dds/files', fileOf([answer(sent[0], ACCEPTED), answer(sent[2], REJECTED)]));
    await Promise.all([api.match(), other.sweep('acknowledgements')]);
    expect(await api.statuses()).toEqual(['accepted', 'sent', 'rejected']);
    expect(await api.statuses('acknowledgements')).toEqual(['matched', 'matched']);
  });
});

describe('twins', () => {
  test('take one answer each, oldest first, if the settings say so', async () => {
    const api = await office({ acknowledgements: { oldestFirst: true } });
    const [one, , two] = await api.send(...[1, 1, 2, 2].map((quantity) => exercise(quantity)));
    await api.hear(answer(one, ACCEPTED), answer(two, REJECTED));
    expect(await api.statuses()).toEqual(['accepted', 'sent', 'rejected', 'sent']);
    await api.hear(answer(two, ACCEPTED));
    expect(await api.statuses()).toEqual(['accepted', 'sent', 'rejected', 'accepted']);
  });

  test('judged by evidence, take an acceptance oldest first and a reject youngest first, in any order', async () => {
    const api = await office();
    const [one, , two, , three] = await api.send(...[1, 1, 2, 2, 3, 3].map((quantity) => exercise(quantity)));
    await api.hear(answer(one, ACCEPTED), answer(two, REJECTED), answer(three, REJECTED));
    await api.hear(answer(three, ACCEPTED));
    expect(await api.statuses()).toEqual(['accepted', 'sent', 'sent', 'rejected', 'accepted', 'rejected']);
  });

  test('do not both take the two words, or the two versions, of one answer', async () => {
    const api = await office();
    const [one, , two] = await api.send(...[1, 1, 2, 2].map((quantity) => exercise(quantity)));
    const versions = ['First', 'Second'].map((Txt) => answer(two, { ...ACCEPTED, RptID: 'SAME', Txt }));
    await api.hear(answer(one, ACCEPTED), answer(one, { Stat: '3' }), ...versions);
    expect(await api.statuses()).toEqual(['accepted', 'sent', 'accepted', 'sent']);
    await api.hear(answer(two, { ...REJECTED, RptID: 'SAME' }));
    expect(await api.statuses()).toEqual(['accepted', 'sent', 'accepted', 'sent']);
    expect(await api.exceptions()).toEqual(['answer-conflicting']);
  });

  test('judged by evidence, are for an operator if their position changed between them', async () => {
    const api = await office();
    const [first, , second] = await api.send(exercise(), sample('position-adjustment'), exercise());
    await api.hear(answer(first, ACCEPTED), answer(first, REJECTED));
    expect(await api.statuses()).toEqual(['sent', 'sent', 'sent']);
    expect((await api.get('/v1/acknowledgements/1')).body.candidates).toMatchObject([
      { id: first.id },
      { id: second.id },
    ]);

    await api.post('/v1/acknowledgements/1/match', { instructionId: second.id });
    expect(await api.statuses()).toEqual(['rejected', 'sent', 'accepted']);
    expect(await api.exceptions()).toEqual(['reject-open']);
  });

  test('that another firm answers go oldest first, or by evidence wait until their answers agree', async () => {
    for (const oldestFirst of [false, true]) {
      const api = await office({ acknowledgements: { oldestFirst } });
      const [transfer] = await api.send(sample('account-transfer'), sample('account-transfer'));
      await api.hear(answer(transfer, TRADE.pending), answer(transfer, TRADE.accepted));
      expect(await api.statuses()).toEqual([oldestFirst ? 'accepted' : 'pending-contra', 'sent']);
      expect(await api.exceptions()).toEqual(oldestFirst ? [] : ['answer-ambiguous']);
      await api.hear(answer(transfer, TRADE.accepted));
      await api.hear(answer(transfer, TRADE.pending));
      expect(await api.statuses()).toEqual(['accepted', 'accepted']);
      expect(await api.exceptions()).toEqual([]);
    }
  });

  test('in all but their remarks are told apart only by an answer that echoes these', async () => {
    const api = await office();
    const [, second] = await api.send(...['Desk 1', 'Desk 2'].map((remarks) => sample('spread', { remarks })));
    await api.hear(answer(second, { ...REJECTED, Txt: undefined }));
    expect(await api.statuses()).toEqual(['sent', 'sent']);
    expect(await api.exceptions()).toEqual(['answer-ambiguous']);
    await api.hear(answer(second, ACCEPTED));
    expect(await api.statuses()).toEqual(['rejected', 'accepted']);
  });
});

describe('transfers, allocations and trade updates', () => {
  test('wait for the other firm, even into the next day, and a late "pending" undoes nothing', async () => {
    const api = await office();
    const [transfer, cmta, allocation] = await api.send(
      sample('account-transfer'),
      sample('cmta-transfer'),
      sample('allocation'),
    );
    await api.hear(answer(transfer, TRADE.pending), answer(cmta, TRADE.accepted), answer(allocation, { Stat: '3' }));
    expect(await api.statuses()).toEqual(['pending-contra', 'accepted', 'pending-contra']);
    expect(await api.statuses('give-ups')).toEqual([]);

    api.clock.advance(240 * 60);
    await api.match();
    expect(await api.exceptions()).toEqual(['contra-unanswered']);
    const BizDt = '2026-12-22';
    await api.hear(
      answer(cmta, TRADE.pending),
      answer(transfer, { ...TRADE.accepted, BizDt }),
      answer(allocation, { Stat: '10', BizDt }),
    );
    expect(await api.statuses()).toEqual(['accepted', 'accepted', 'rejected']);
    expect(await api.exceptions()).toEqual(['reject-open']);
  });

  test('an allocation that is reversed is cancelled, whichever report comes first', async () => {
    const api = await office();
    const [first, second] = await api.send(sample('allocation'), sample('allocation', { allocationId: 'A2' }));
    await api.hear(answer(first, { Stat: '9' }), answer(second, { Stat: '7', ...at('17:00') }));
    await api.hear(answer(first, { Stat: '7' }), answer(second, { Stat: '9', ...at('16:00') }));
    expect(await api.statuses()).toEqual(['cancelled', 'cancelled']);
    expect(await api.exceptions()).toEqual(['acceptance-overturned', 'instruction-undone']);
  });

  test("each update of a trade has its own answer, although all have the trade's RptID", async () => {
    const api = await office();
    const update = (customerAccount) => sample('trade-update', { account: { ...account, customerAccount } });
    const [first, second, third] = await api.send(update('A'), update('B'), update('C'));
    const report = (sent, RptTyp) =>
      answer(sent, { RptID: 'T1', RptRefID: undefined, TransTyp: '0', RptTyp, MtchStat: '0' });
    await api.hear(report(first, '0'), report(first, '2'));
    expect(await api.statuses('acknowledgements')).toEqual(['unrelated', 'unrelated']);

    await api.hear(report(third, '3'), report(first, '4'));
    await api.hear(report(second, '4'));
    expect(await api.statuses()).toEqual(['accepted', 'accepted', 'rejected']);
    expect(await api.exceptions()).toEqual(['reject-open']);
  });

  test('a transfer that another firm began answers none of ours', async () => {
    const api = await office();
    const [ours] = await api.send(sample('account-transfer', { instrument: option }));
    const swapped = answer(ours, TRADE.accepted).replace(/00123|00456/g, (member) =>
      member === '00123' ? '00456' : '00123',
    );
    await api.hear(swapped);
    expect(await api.statuses()).toEqual(['sent']);
    expect(await api.all('/v1/acknowledgements')).toMatchObject([
      { status: 'unrelated', member: '00123', side: 'receiver' },
    ]);
  });
});
