import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../support/scratch.js';
import { TODAY } from '../../support/service.js';
import { arrivals, instruction, office, quantitiesIn, sftpOffice } from './office.js';

const CUT_OFFS = { calendar: { cutOffs: { exercise: '19:00', default: '20:00' } } };
const SPREAD = { type: 'spread' };
const delivered = (api) => api.files().flatMap((name) => quantitiesIn(api.read(name)));

/** Its outbound folder is missing until `mend`. */
async function cutOffFromOcc() {
  const folder = join(scratchFolder(), 'share');
  const api = await office({ ...CUT_OFFS, outbound: `file://${folder}` }, folder);
  return { ...api, mend: () => mkdirSync(folder) };
}

test('an instruction still queued at its cut-off is held, and only an approver with a reason sends it', async () => {
  const api = await office(CUT_OFFS);
  const { id } = await api.submit(1);
  await api.submit(2, SPREAD);
  api.clock.set(TODAY, '19:00');
  await api.sweep('urgent-batches');
  await api.deliver();
  expect(delivered(api)).toEqual([2]);
  expect(await api.all('/v1/exceptions')).toMatchObject([
    { kind: 'instruction-late', urgency: 'critical', subjectId: id },
  ]);

  const lateReason = 'OCC extended the window';
  expect((await (await api.as('submitter')).post(`/v1/instructions/${id}/approve`, { lateReason })).status).toBe(403);
  expect((await api.post(`/v1/instructions/${id}/approve`)).status).toBe(422);
  expect((await api.post(`/v1/instructions/${id}/approve`, { lateReason })).body).toMatchObject({
    status: 'queued',
    heldLate: true,
    lateReason,
  });
  await api.sweep('urgent-batches');
  await api.deliver();
  expect([delivered(api), await api.exceptions()]).toEqual([[2, 1], []]);
});

test('after an outage, what missed its cut-off is taken out of its batch, and the rest keeps its place in line', async () => {
  const api = await cutOffFromOcc();
  await api.submit(1);
  await api.batchOf(2, SPREAD);
  await api.batchOf(3, SPREAD);
  await api.deliver();
  api.clock.set(TODAY, '19:30');
  api.mend();
  await api.deliver();

  const sent = (await api.all('/v1/audit?subject=batch')).filter(({ action }) => action === 'sent').reverse();
  expect(sent.flatMap(({ data }) => quantitiesIn(api.read(data.fileName)))).toEqual([2, 3]);
  expect(delivered(api), 'in the order of their names').toEqual([2, 3]);
  expect(await api.statuses('instructions')).toEqual(['pending-approval', 'sent', 'sent']);
  expect(await api.all('/v1/batches')).toMatchObject([
    { inPlaceOf: '1' },
    { inPlaceOf: null },
    { status: 'abandoned' },
  ]);
  expect(await api.exceptions()).toEqual(['instruction-late']);
  expect((await api.post('/v1/audit/verify')).body.findings).toEqual([]);
});

test('a cut-off that passes during the upload stops the rename', async () => {
  const { api, occ } = await sftpOffice(CUT_OFFS);
  const collected = occ.collect();
  await api.submit(1);
  await api.batchOf(2, SPREAD);
  occ.server.hooks.add(({ operation }) => void (operation === 'write' && api.clock.set(TODAY, '19:00')));
  await api.deliver();
  expect([arrivals(collected), api.files(), await api.exceptions()]).toEqual([[2], [], ['instruction-late']]);
});

test("one that waited behind another's approval is held too, and does not hold up a type that is still in time", async () => {
  const api = await office({ ...CUT_OFFS, approval: { rules: [{ type: 'spread', minQuantity: 100 }] } });
  const position = { account: instruction(1).account, instrument: instruction(1).instrument };
  const spread = await api.submit(100, { ...SPREAD, ...position });
  await api.submit(1);
  await api.submit(2, { ...SPREAD, ...position });
  expect(await api.send()).toEqual([]);
  api.clock.set(TODAY, '19:10');
  await (await api.as('approver')).post(`/v1/instructions/${spread.id}/approve`, { lateReason: 'Not needed yet' });
  await api.send();
  await api.deliver();
  expect([delivered(api), await api.exceptions()]).toEqual([[100, 2], ['instruction-late']]);
  expect((await api.get(`/v1/instructions/${spread.id}`)).body.lateReason).toBeNull();
});

test('a person is warned while there is time to key it in at OCC, but not of what is merely queued', async () => {
  const api = await cutOffFromOcc();
  const at = async (time) => (api.clock.set(TODAY, time), await api.sweep('deadlines'), api.all('/v1/exceptions'));
  await api.batchOf(1);
  await api.deliver();
  await api.submit(2, { member: '00456' });
  expect(await at('18:29')).toEqual([]);
  expect(await at('18:30')).toMatchObject([
    {
      kind: 'cut-off-at-risk',
      urgency: 'critical',
      member: '00123',
      subjectId: '1',
      message: expect.stringContaining('due by 19:00'),
    },
  ]);
  api.mend();
  await api.deliver();
  expect(await at('18:31')).toEqual([]);
});

test('many late instructions are one exception, and are decided together within the members of the caller', async () => {
  const api = await office(CUT_OFFS);
  const rows = Array.from({ length: 12 }, (_, n) => instruction(n + 1));
  await api.post('/v1/uploads', [...rows, instruction(13, { member: '00456' })]);
  api.clock.set(TODAY, '19:00');
  await api.sweep('urgent-batches');
  expect(await api.exceptions()).toEqual(['instruction-late', 'instruction-late']);
  const client = await api.as('approver', { members: ['00456'] });
  expect((await client.post('/v1/late-instructions/decline', { reason: 'Keyed in' })).body).toEqual({ count: 1 });
  expect((await api.post('/v1/late-instructions/approve', { lateReason: 'Extended' })).body).toEqual({ count: 12 });
  expect([(await api.send())[0].instructionCount, await api.exceptions()]).toEqual([12, []]);
});

test('nothing that expires today is told to wait for another business date', async () => {
  const api = await office(CUT_OFFS);
  const advice = async (type, contractDate) => {
    const instrument = { ...instruction(1).instrument, contractDate };
    return (await api.post('/v1/instructions', instruction(1, { type, instrument }))).body.detail;
  };
  api.clock.set(TODAY, '20:00');
  for (const type of ['do-not-exercise', 'expiring-exercise', 'exercise'])
    expect(await advice(type, TODAY)).toMatch(/will have expired.*Call OCC/);
  expect(await advice('exercise', '2027-01-15')).toContain('Give the next business date');
  api.clock.set('2026-12-22', '09:00');
  expect(await advice('do-not-exercise', TODAY)).toContain('no other date will do');
});
