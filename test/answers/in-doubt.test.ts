import { expect, test } from 'vitest';
import { sftpServer } from '../support/sftp.js';
import { ACCEPTED, answer, exercise, office, REJECTED } from './office.js';

const act = (api, action, body = {}) => api.post(`/v1/batches/1/${action}`, { reason: 'Asked OCC', ...body });

async function overSftp() {
  const occ = await sftpServer();
  const api = await office({ outbound: occ.url(), sftp: occ.options });
  return { occ, api, collected: occ.collect(), sent: await api.submit(exercise(1), exercise(2)) };
}

/** OCC collects the file, and the reply to its rename is lost. */
async function unconfirmed() {
  const { occ, api, ...rest } = await overSftp();
  void occ.drop('after rename');
  for (let round = 0; round < 3; round++) {
    await api.sql('UPDATE batches SET next_attempt_at = NULL');
    await api.deliver();
  }
  expect(await api.statuses('batches')).toEqual(['unconfirmed']);
  return { api, ...rest };
}

test('an answer that comes before "sent" is committed is applied, and the delivery ends well', async () => {
  const { occ, api, sent, collected } = await overSftp();
  const rename = occ.pause('after rename');
  const delivery = api.deliver();
  await rename.reached;
  await api.hear(answer(sent[0], ACCEPTED));
  expect(await api.statuses()).toEqual(['accepted', 'sent']);
  rename.release();
  await delivery;
  expect([await api.statuses(), await api.exceptions(), collected.length]).toEqual([['accepted', 'sent'], [], 1]);
});

test('an answer settles an unconfirmed batch', async () => {
  const { api, sent } = await unconfirmed();
  await api.hear(answer(sent[1], REJECTED));
  expect(await api.statuses('batches')).toEqual(['sent']);
  expect([await api.statuses(), await api.exceptions()]).toEqual([['sent', 'rejected'], ['reject-open']]);
});

test('an answer to a batch that was settled as not sent stops it from going again', async () => {
  const { api, sent, collected } = await unconfirmed();
  await act(api, 'settle', { outcome: 'not-sent', resend: true, force: true });
  await api.hear(answer(sent[0], ACCEPTED));
  await api.deliver();
  expect([await api.statuses(), await api.exceptions()]).toEqual([
    ['batched', 'batched'],
    ['answer-conflicting', 'batch-held'],
  ]);

  await api.post('/v1/acknowledgements/1/match', { instructionId: sent[0].id });
  await api.deliver();
  expect([await api.statuses(), await api.exceptions(), collected.length]).toEqual([['accepted', 'sent'], [], 1]);
});

test('an answer to an instruction of an abandoned batch is put to an operator', async () => {
  const { api, sent } = await unconfirmed();
  await act(api, 'settle', { outcome: 'not-sent', force: true });
  await act(api, 'abandon');
  await api.hear(answer(sent[0], ACCEPTED));
  expect([await api.statuses(), await api.exceptions()]).toEqual([['cancelled', 'cancelled'], ['answer-conflicting']]);
  await api.post('/v1/acknowledgements/1/match', { instructionId: sent[0].id });
  expect(await api.statuses()).toEqual(['accepted', 'cancelled']);
});

test("an answer that comes before its instruction can have left settles no batch, and gives way to the instruction's own", async () => {
  const api = await office();
  const sent = await api.submit(exercise(1), exercise(2), exercise(3), exercise(4));
  await api.post('/v1/batches');
  await api.hear(...sent.map((each, index) => answer(each, index < 3 ? ACCEPTED : REJECTED)));
  expect(await api.statuses('batches')).toEqual(['pending']);
  expect((await api.all('/v1/exceptions'))[0].message).toContain('not yet sent');
  expect((await api.post('/v1/acknowledgements/1/match', { instructionId: sent[0].id })).status).toBe(409);

  await api.deliver();
  await api.match();
  expect(await api.statuses()).toEqual(['accepted', 'accepted', 'accepted', 'sent']);
  expect(await api.instruction(sent[0])).toMatchObject({ presumed: true });

  await api.post('/v1/acknowledgements/1/match', { instructionId: sent[0].id });
  await api.hear(answer(sent[1], REJECTED));
  await api.post('/v1/acknowledgements/3/dismiss', { reason: 'Keyed in' });
  expect(await api.statuses()).toEqual(['accepted', 'rejected', 'sent', 'sent']);
  expect(await api.instruction(sent[0])).toMatchObject({ presumed: false });
});
