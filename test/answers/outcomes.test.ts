import { describe, expect, test } from 'vitest';
import { option } from '../simulator/firm.js';
import { TODAY } from '../support/service.js';
import { ACCEPTED, answer, exercise, fileOf, office, REJECTED, sample } from './office.js';

const reason = 'By telephone';
const at = (time) => ({ TxnTm: `${TODAY}T${time}:00Z` });
const codesOf = ({ body }) => body.findings.map(({ code }) => code);

test.each([undefined, true])(
  'the reject of a later twin leaves a presumed acceptance alone (oldest first: %s)',
  async (oldestFirst) => {
    const api = await office({ acknowledgements: { silenceMeansAccepted: ['exercise'], oldestFirst } });
    await api.send(exercise());
    api.clock.advance(31 * 60);
    await api.match();
    const [second] = await api.send(exercise());
    await api.hear(answer(second, REJECTED));
    expect([await api.statuses(), await api.exceptions()]).toEqual([['accepted', 'rejected'], ['reject-open']]);
  },
);

describe("going against OCC's word", () => {
  test('takes an approver, while recording what OCC never answered does not', async () => {
    const api = await office({ acknowledgements: { silenceMeansAccepted: ['spread'] } });
    const desk = await api.as('submitter');
    const [accepted, rejected, silent, presumed] = await api.send(
      exercise(1),
      exercise(2),
      exercise(3),
      sample('spread'),
    );
    api.clock.advance(31 * 60);
    await api.hear(answer(accepted, ACCEPTED), answer(rejected, REJECTED));
    const record = async (who, { id }, status) =>
      (await who.post(`/v1/instructions/${id}/outcome`, { status, reason })).status;

    expect(await record(desk, rejected, 'accepted')).toBe(403);
    for (const status of ['rejected', 'cancelled'])
      expect([await record(desk, accepted, status), await record(desk, presumed, status)]).toEqual([403, 403]);
    expect([await record(desk, silent, 'rejected'), await record(desk, presumed, 'accepted')]).toEqual([200, 200]);
    expect(await record(desk, presumed, 'rejected')).toBe(403);
    expect(await record(await api.as('approver'), rejected, 'accepted')).toBe(200);
  });

  test('by matching or dismissing a conflicting answer takes one too', async () => {
    const api = await office();
    const desk = await api.as('submitter');
    const [first, second] = await api.send(exercise(1), exercise(2));
    await desk.post(`/v1/instructions/${second.id}/outcome`, { status: 'rejected', reason });
    await api.hear(answer(first, ACCEPTED));
    await api.hear(answer(first, REJECTED), answer(second, ACCEPTED));
    expect((await desk.post('/v1/acknowledgements/2/match', { instructionId: first.id })).status).toBe(403);
    expect((await desk.post('/v1/acknowledgements/3/dismiss', { reason })).status).toBe(403);
    expect(await api.statuses('acknowledgements')).toEqual(['matched', 'conflicting', 'conflicting']);
    expect(codesOf(await desk.post(`/v1/rejects/${second.id}/repair`, {}))).toEqual(['likely-duplicate']);
    expect((await desk.post('/v1/acknowledgements/3/match', { instructionId: second.id })).status).toBe(200);
  });

  test('takes one while that word is stored and not yet matched, or is held as conflicting', async () => {
    const api = await office();
    const desk = await api.as('submitter');
    const record = async ({ id }, status) =>
      (await desk.post(`/v1/instructions/${id}/outcome`, { status, reason })).status;
    const [first, second] = await api.send(exercise(1), exercise(2));
    await record(second, 'cancelled');
    await api.post('/v1/dds/files', fileOf([answer(first, ACCEPTED), answer(second, REJECTED)]));
    expect([await record(first, 'rejected'), await record(second, 'accepted')]).toEqual([403, 403]);
  });

  test.each(['queued', 'batched'])(
    'holds a %s repair once OCC accepts its original, and warns of one that OCC was holding',
    async (status) => {
      const api = await office();
      const [silent, held] = await api.send(exercise(1), sample('allocation'));
      await api.hear(answer(held, { Stat: '3' }));
      const repair = async ({ id }) => {
        await api.post(`/v1/instructions/${id}/outcome`, { status: 'rejected', reason });
        return api.post(`/v1/rejects/${id}/repair`, {});
      };
      const { body } = await repair(silent);
      expect(codesOf(await repair(held))).toEqual(['likely-duplicate']);
      if (status === 'batched') await api.post('/v1/batches');
      await api.hear(answer(silent, ACCEPTED));
      await api.deliver();
      expect(await api.instruction(body)).toMatchObject({
        status: 'pending-approval',
        statusReason: expect.stringContaining('may double'),
      });
    },
  );

  test('leaves a repair, or the same again, a likely duplicate', async () => {
    const api = await office({ approval: { duplicates: true } });
    const [accepted, rejected] = await api.send(exercise(1), exercise(2));
    await api.hear(answer(accepted, ACCEPTED), answer(rejected, REJECTED));
    await api.post(`/v1/instructions/${accepted.id}/outcome`, { status: 'rejected', reason });
    expect(codesOf(await api.post('/v1/instructions/dry-run', exercise(1)))).toEqual(['likely-duplicate']);
    const repair = await api.post(`/v1/rejects/${accepted.id}/repair`, { changes: { quantity: 5 } });
    expect([repair.body.status, codesOf(repair)]).toEqual(['pending-approval', ['likely-duplicate']]);
    expect(codesOf(await api.post(`/v1/rejects/${rejected.id}/repair`, {}))).toEqual([]);
  });
});

describe('an exercise that is acknowledged and then cleared', () => {
  test('is one exercise, also where the second report gives the position first, or is of an expiry', async () => {
    const api = await office();
    const declared = sample('expiring-exercise', { instrument: { ...option, contractDate: TODAY } });
    const [early, atExpiry] = await api.send(exercise(), declared);
    await api.hear(answer(early, { ...ACCEPTED, ...at('16:00') }), answer(atExpiry, ACCEPTED));
    await api.hear(
      answer(early, { Stat: '3', ...at('23:00') }).replace('<Qty ', '<Qty Typ="TOT" Long="40"/><Qty '),
      answer(atExpiry, { Stat: '3' }).replace('Typ="TOT"', 'Typ="EX"'),
    );
    expect([await api.statuses(), await api.exceptions()]).toEqual([['accepted', 'accepted'], []]);
  });

  test('under one code is too, if the settings say so, and only a third report needs a person', async () => {
    const api = await office({ acknowledgements: { exercisesAcceptedTwice: true } });
    const [sent] = await api.send(exercise());
    await api.hear(...['16:00', '17:00', '18:00'].map((time) => answer(sent, { ...ACCEPTED, ...at(time) })));
    expect(await api.statuses('acknowledgements')).toEqual(['matched', 'repeated', 'unmatched']);
  });
});

test('an allocation that OCC cancels is an exception, and its day is not accounted for until a person has seen it', async () => {
  const api = await office();
  const [allocation] = await api.send(sample('allocation'));
  const [stopped] = await api.submit(exercise());
  await api.post(`/v1/instructions/${stopped.id}/cancel`);
  await api.hear(answer(allocation, { Stat: '3' }), answer(allocation, { Stat: '12' }));
  const exceptions = await api.all('/v1/exceptions');
  expect(exceptions).toMatchObject([{ kind: 'instruction-undone', urgency: 'critical', subjectId: allocation.id }]);
  expect((await api.get('/v1/summary')).body).toMatchObject({ accountedFor: false, undone: 1 });
  await api.post(`/v1/exceptions/${exceptions[0].id}/dismiss`, { reason: 'Allocated again tomorrow' });
  expect((await api.get('/v1/summary')).body).toMatchObject({ accountedFor: true, undone: 0 });
});

test('silence says nothing of a trade update whose twin was rejected, as its own reject would pass for a repeat', async () => {
  const api = await office({ acknowledgements: { silenceMeansAccepted: ['trade-update'] } });
  const [first] = await api.send(sample('trade-update'), sample('trade-update'));
  const reject = answer(first, { RptTyp: '3', RptID: 'T1' });
  api.clock.advance(2 * 3600);
  await api.hear(reject, reject);
  expect([await api.statuses(), await api.exceptions()]).toEqual([
    ['sent', 'rejected'],
    ['instructions-unanswered', 'reject-open'],
  ]);
});
