import { describe, expect, test } from 'vitest';
import { TODAY } from '../../support/service.js';
import { arrivals, instruction, office, quantitiesIn, sftpOffice } from './office.js';

const reason = 'Wrong prices';
const OTHER = { member: '00456' };
const delivered = (api) => api.files().flatMap((name) => quantitiesIn(api.read(name)));

describe('a pause', () => {
  test('stops what is queued and what is batched, until an approver resumes, and is on record', async () => {
    const api = await office();
    const desk = await api.as('submitter');
    await api.batchOf(1);
    expect((await desk.post('/v1/sending/pause', { reason })).body.pauses).toMatchObject([
      { member: null, reason, pausedBy: 'key:submitter' },
    ]);
    await api.submit(2);
    await api.sweep('batches');
    await api.deliver();
    expect((await api.post('/v1/batches')).status).toBe(409);
    expect([delivered(api), await api.statuses('instructions')]).toEqual([[], ['batched', 'queued']]);

    expect((await desk.post('/v1/sending/resume', { reason: 'Mended' })).status).toBe(403);
    expect((await api.post('/v1/sending/resume', { reason: 'Mended' })).body.pauses).toEqual([]);
    await api.send();
    await api.deliver();
    expect(delivered(api)).toEqual([1, 2]);
    expect(await api.all('/v1/audit?subject=sending')).toMatchObject([
      { action: 'resumed', reason: 'Mended' },
      { action: 'paused', reason, actor: 'key:submitter' },
    ]);
  });

  test("of one member stops no other, and a limited caller can neither pause all nor end the firm's pause", async () => {
    const api = await office();
    const client = await api.as('approver', { members: ['00123'] });
    const own = { reason, member: '123' };
    expect((await client.post('/v1/sending/pause', { reason })).status).toBe(403);
    expect((await client.post('/v1/sending/pause', { reason, ...OTHER })).status).toBe(403);
    await client.post('/v1/sending/pause', own);
    await api.submit(1);
    await api.batchOf(2, OTHER);
    await api.deliver();
    expect(delivered(api)).toEqual([2]);

    expect((await api.post('/v1/sending/resume', { reason })).status).toBe(409);
    await api.post('/v1/sending/pause', own);
    expect((await client.post('/v1/sending/resume', own)).status).toBe(403);
    await api.post('/v1/sending/pause', { reason: 'About member 00456' });
    expect((await client.get('/v1/sending')).text).not.toContain('00456');
  });

  test('that comes during an upload stops the rename', async () => {
    const { api, occ } = await sftpOffice();
    const collected = occ.collect();
    await api.batchOf(1);
    const pause = async ({ operation }) =>
      void (operation === 'write' && (await api.post('/v1/sending/pause', { reason })));
    occ.server.hooks.add(pause);
    await api.deliver();
    expect([arrivals(collected), api.files(), await api.statuses('batches')]).toEqual([[], [], ['pending']]);
    occ.server.hooks.delete(pause);
    await api.post('/v1/sending/resume', { reason });
    await api.deliver();
    expect(arrivals(collected)).toEqual([1]);
  });

  test('does not hide an instruction whose date has passed', async () => {
    const api = await office();
    await api.submit(1);
    api.clock.set('2026-12-22', '09:00');
    await api.post('/v1/sending/pause', { reason });
    await api.sweep('urgent-batches');
    await api.deliver();
    expect([delivered(api), await api.exceptions()]).toEqual([[], ['batch-held']]);
  });

  test('is an exception near a cut-off and overnight, and what it made late stays held', async () => {
    const api = await office({ calendar: { cutOffs: { default: '19:00' } } });
    const at = async (date, time) => (
      api.clock.set(date, time),
      await api.sweep('deadlines'),
      (await api.exceptions()).sort()
    );
    await api.post('/v1/sending/pause', { reason });
    await api.submit(1);
    expect(await at(TODAY, '18:29')).toEqual([]);
    expect(await at(TODAY, '18:30')).toEqual(['cut-off-at-risk', 'sending-paused']);
    api.clock.set(TODAY, '19:01');
    await api.post('/v1/sending/resume', { reason });
    await api.send();
    await api.deliver();
    expect([delivered(api), await at(TODAY, '19:02')]).toEqual([[], ['instruction-late']]);

    await api.post('/v1/sending/pause', { reason });
    expect(await at('2026-12-22', '08:00')).toContain('sending-paused');
  });
});

describe('cancelling an upload', () => {
  test('stops what waits, is queued or lies in an unsent batch, and says what had left', async () => {
    const api = await office({ approval: { rules: [{ type: 'holding' }] } });
    const rows = [
      instruction(1, OTHER),
      instruction(2),
      instruction(3, { member: '00789' }),
      instruction(4, { type: 'holding' }),
    ];
    await api.post('/v1/uploads', rows);
    await api.send(OTHER);
    await api.deliver();
    await api.submit(5);
    await api.send({ member: '00123' });

    const { body } = await api.post('/v1/uploads/1/cancel', { reason });
    expect(body).toMatchObject({
      cancelled: 3,
      alreadyCancelled: 0,
      left: [{ id: '1', status: 'sent', batchId: '1' }],
    });
    await api.send();
    await api.deliver();
    expect([delivered(api).sort(), await api.exceptions()]).toEqual([[1, 5], []]);
    expect((await api.post('/v1/uploads/1/cancel')).body).toMatchObject({ cancelled: 0, alreadyCancelled: 3 });
    expect((await api.all('/v1/audit?subject=upload'))[0]).toMatchObject({ action: 'cancelled', reason });
    expect((await api.post('/v1/audit/verify')).body.findings).toEqual([]);
  });

  test('leaves a held batch held, and one that may have arrived alone', async () => {
    const api = await office();
    await api.post('/v1/uploads', [instruction(1), instruction(2, OTHER)]);
    await api.batchOf(3);
    await api.act('hold');
    await api.sql(`UPDATE batches SET status = 'unconfirmed' WHERE id = 2`);
    expect((await api.post('/v1/uploads/1/cancel')).body).toMatchObject({
      cancelled: 1,
      left: [{ id: '2', status: 'batched' }],
    });
    await api.deliver();
    expect([delivered(api), await api.statuses('batches')]).toEqual([[], ['abandoned', 'unconfirmed', 'held']]);
  });
});
