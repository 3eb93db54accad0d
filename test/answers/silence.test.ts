import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { FileLoader } from '#server/inbound/files/file-loader.service';
import { ACCEPTED, answer, exercise, office, REJECTED, sample } from './office.js';

const MINUTES = 60;

test('what has no answer in time is one exception for its batch, until OCC or an operator speaks', async () => {
  const api = await office();
  const [first, second] = await api.send(exercise(1), exercise(2), exercise(3), exercise(4));
  const [unsent] = await api.submit(exercise(5));
  api.clock.advance(29 * MINUTES);
  await api.hear(answer(first, ACCEPTED));
  expect(await api.exceptions()).toEqual([]);
  api.clock.advance(MINUTES);
  await api.match();
  expect(await api.all('/v1/exceptions')).toMatchObject([
    { kind: 'instructions-unanswered', subject: 'batch', message: expect.stringMatching(/^3 instructions of batch 1/) },
  ]);

  const record = (path, status) => api.post(`/v1/${path}/outcome`, { status, reason: 'OCC said so by phone' });
  expect((await record(`instructions/${unsent.id}`, 'accepted')).status).toBe(409);
  expect((await record(`instructions/${second.id}`, 'rejected')).body.statusReason).toBe('OCC said so by phone');
  expect((await record('batches/1', 'accepted')).body).toEqual({ count: 2 });
  expect(await api.statuses()).toEqual(['accepted', 'rejected', 'accepted', 'accepted', 'queued']);
  expect(await api.exceptions()).toEqual(['reject-open']);

  await api.hear(answer(second, ACCEPTED));
  expect(await api.exceptions()).toEqual(['answer-conflicting', 'reject-open']);
});

test('silence is presumed acceptance for the types set, and a real answer overrules it', async () => {
  const api = await office({ acknowledgements: { silenceMeansAccepted: ['exercise'] } });
  const [first, second] = await api.send(exercise(1), exercise(2), exercise(3), sample('spread'));
  api.clock.advance(30 * MINUTES);
  await api.match();
  expect(await api.statuses()).toEqual(['accepted', 'accepted', 'accepted', 'sent']);
  expect(await api.instruction(first)).toMatchObject({
    presumed: true,
    statusReason: expect.stringMatching(/^Presumed/),
  });

  await api.hear(answer(first, ACCEPTED), answer(second, REJECTED));
  expect((await api.all('/v1/instructions')).map(({ status, presumed }) => [status, presumed]).reverse()).toEqual([
    ['accepted', false],
    ['rejected', false],
    ['accepted', true],
    ['sent', false],
  ]);
  expect(await api.exceptions()).toEqual(['acceptance-overturned', 'instructions-unanswered', 'reject-open']);
});

test('the time that a pull spends storing its files does not count as listening', async () => {
  const api = await office({ dds: { settleSeconds: 0 }, acknowledgements: { silenceMeansAccepted: ['exercise'] } });
  await api.send(exercise());
  const statusesAfterPull = async () => (await api.post('/v1/dds/pulls'), await api.match(), api.statuses());
  api.clock.advance(29 * MINUTES);
  const takeLong = () => Promise.resolve(api.clock.advance(5 * MINUTES));
  vi.spyOn(api.app.get(FileLoader), 'finishAll').mockImplementationOnce(takeLong);
  expect([await statusesAfterPull(), await statusesAfterPull()]).toEqual([['sent'], ['accepted']]);
});

test('nothing is presumed while a reject may be on its way or lie unread', async () => {
  const api = await office({ dds: { settleSeconds: 0 }, acknowledgements: { silenceMeansAccepted: ['exercise'] } });
  const inbound = join(api.settings.dataDir, 'inbound');
  const [sent] = await api.send(exercise());
  const statusNow = async () => (await api.match(), (await api.instruction(sent)).status);
  const pull = () => api.post('/v1/dds/pulls');
  await pull();
  api.clock.advance(31 * MINUTES);
  expect([await statusNow(), await api.exceptions()]).toEqual(['sent', []]);

  await api.post('/v1/dds/files', '<FIXML><Batch><PosMntRpt Stat="2"></Batch>');
  await pull();
  expect(await statusNow()).toBe('sent');

  rmSync(inbound, { recursive: true });
  writeFileSync(inbound, '');
  expect((await pull()).status).toBe(502);
  const [quarantine] = await api.all('/v1/exceptions?kind=dds-file-quarantined');
  await api.post(`/v1/exceptions/${quarantine.id}/dismiss`, { reason: 'A test file' });
  expect(await statusNow()).toBe('sent');
  expect((await api.all('/v1/exceptions?kind=instructions-unanswered'))[0].message).toContain('pull is failing');

  rmSync(inbound);
  mkdirSync(inbound);
  await pull();
  await api.hear(answer(sent, REJECTED).replace(/<Instrmt[^>]*>/, ''));
  expect(await statusNow()).toBe('sent');
  await api.post('/v1/acknowledgements/1/dismiss', { reason: 'Keyed in' });
  expect([await statusNow(), await api.exceptions()]).toEqual(['accepted', []]);
});
