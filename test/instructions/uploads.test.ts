import { expect, test, vi } from 'vitest';
import { INSTRUCTION_TYPES, writeBatch } from '#libs/occ/instructions';
import { SpooledFile } from '#server/platform/archive/spooled-file';
import { canonical, sample } from '../support/instructions.js';
import { startService } from '../support/service.js';

const lines = (...instructions) => instructions.map((instruction) => JSON.stringify(instruction)).join('\n');
const outcomes = ({ body }) => body.verdicts.map(({ outcome }) => outcome);
const withBadSecond = lines(sample('exercise'), sample('spread', { quantity: -1 }), sample('holding'));

test('a FIXML file is queued in order, with a verdict for every message, and kept byte for byte', async () => {
  const api = await startService();
  const file = Buffer.from(`\uFEFF${writeBatch(INSTRUCTION_TYPES.map((type) => canonical(sample(type))))}`, 'utf16le');
  const { status, body } = await api.post('/v1/uploads?name=d%C3%A9sk%22.xml', file, {
    'content-type': 'application/json',
  });
  expect([status, body.counts.queued]).toEqual([201, 13]);
  const stored = (await api.all(`/v1/instructions?uploadId=${body.id}`)).reverse();
  expect(body.verdicts).toMatchObject(
    stored.map(({ id, type }, index) => ({ instructionId: id, type, line: index + 3 })),
  );
  expect((await api.get(`/v1/uploads/${body.id}`)).body.verdicts).toEqual(body.verdicts);
  const kept = await api.get(`/v1/uploads/${body.id}/file`);
  expect(kept.bytes).toEqual(file);
  expect(kept.headers.get('content-disposition')).toContain('filename="d_sk_.xml"');
});

test('a form takes one file and nothing else', async () => {
  const api = await startService();
  const form = new FormData();
  form.set('file', new Blob([lines(sample('exercise'))]), 'desk.jsonl');
  expect((await api.post('/v1/uploads', form)).body).toMatchObject({ name: 'desk.jsonl', status: 'taken' });
  form.set('second', new Blob([lines(sample('spread'))]), 'more.jsonl');
  expect((await api.post('/v1/uploads', form)).body.detail).toContain('parts "file" and "second"');
  const asText = new FormData();
  asText.set('data[0]', lines(sample('spread')));
  expect((await api.post('/v1/uploads', asText)).body).toMatchObject({ name: 'unnamed', counts: { queued: 1 } });
  asText.set('partial', 'true');
  expect((await api.post('/v1/uploads', asText)).body.detail).toContain('options go in the query string');
  expect(
    (await api.post('/v1/uploads', '--x\r\nbroken', { 'content-type': 'multipart/form-data; boundary=x' })).status,
  ).toBe(400);
});

test('a file that comes with a wrong option is not left on the disk', async () => {
  const api = await startService();
  const spool = vi.spyOn(SpooledFile, 'from');
  expect((await api.post('/v1/uploads?partal=true', withBadSecond)).status).toBe(400);
  expect(spool).not.toHaveBeenCalled();
  await api.post('/v1/uploads/dry-run', withBadSecond);
  expect(spool).toHaveBeenCalled();
  spool.mockRestore();
});

test('one bad instruction stops the whole file, unless it is taken in part', async () => {
  const api = await startService();
  const refused = await api.post('/v1/uploads', withBadSecond);
  expect([refused.status, outcomes(refused)]).toEqual([422, ['valid', 'invalid', 'valid']]);
  expect(refused.body.findings).toMatchObject([{ path: 'quantity', line: 2 }]);
  expect(await api.all('/v1/instructions')).toEqual([]);

  expect(outcomes(await api.post('/v1/uploads?partial=true', withBadSecond))).toEqual(['queued', 'invalid', 'queued']);
  expect((await api.all('/v1/uploads')).map(({ status }) => status)).toEqual(['partly-taken', 'refused']);
});

test('nothing of a cut-off or miscounted file is queued, even in part', async () => {
  const api = await startService();
  const file = writeBatch([canonical(sample('exercise')), canonical(sample('spread'))]);
  for (const damaged of [file.slice(0, -30), file.replace('TotMsg="2"', 'TotMsg="3"'), '']) {
    expect((await api.post('/v1/uploads?partial=true', damaged)).status).toBe(422);
  }
  expect(await api.all('/v1/instructions')).toEqual([]);
});

test('the same bytes again queue nothing, even at the same moment, unless forced', async () => {
  const api = await startService();
  const file = lines(sample('exercise'));
  const answers = await Promise.all([1, 2, 3].map(() => api.post('/v1/uploads', file)));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 200, 201]);
  expect(await api.all('/v1/instructions')).toHaveLength(1);
  expect((await api.post('/v1/uploads/dry-run', file)).body.valid).toBe(false);
  const forced = await api.post('/v1/uploads?force=true', file);
  expect([forced.status, forced.body.findings[0].code]).toEqual([201, 'likely-duplicate']);
});

test("yesterday's file again is refused, not passed off as taken", async () => {
  const api = await startService();
  const file = lines(sample('spread', { businessDate: undefined }));
  await api.post('/v1/uploads', file);
  api.clock.set('2026-12-22', '09:00');
  expect((await api.post('/v1/uploads', file)).body).toMatchObject({
    status: 409,
    findings: [{ code: 'repeated-upload' }],
  });
});

test('repeats inside a file name the other line', async () => {
  const api = await startService();
  const file = lines(sample('exercise', { reference: 'a' }), sample('exercise'), sample('spread', { reference: 'a' }));
  const { body } = await api.post('/v1/uploads/dry-run', file);
  expect(body.findings).toMatchObject([
    { code: 'likely-duplicate', line: 2, message: expect.stringContaining('line 1 of this file') },
    { code: 'reference-taken', line: 3, message: expect.stringContaining('line 1 of this file') },
  ]);
  expect(await api.all('/v1/uploads')).toEqual([]);
});

test('a file past a limit is refused', async () => {
  const api = await startService({ maxFileMegabytes: 1, instructions: { maxPerUpload: 2 } });
  expect((await api.post('/v1/uploads', Buffer.alloc(2 ** 20 + 1, ' '))).status).toBe(413);
  expect((await api.post('/v1/uploads', withBadSecond)).body.findings).toMatchObject([
    { code: 'too-many-instructions' },
  ]);
});

test('a file within the limit on size is answered, even if its verdicts are larger than that', async () => {
  const api = await startService({ maxFileMegabytes: 1 });
  const file = lines(sample('exercise'), ...Array(3000).fill({ type: 'exercise' }));
  const { status, body, bytes } = await api.post('/v1/uploads?partial=true', file);
  expect([status, body.counts?.queued]).toEqual([201, 1]);
  expect(bytes.length).toBeGreaterThan(2 ** 20);
});

test('of two files with the same instructions, uploaded at the same moment, one is warned of the other', async () => {
  const api = await startService();
  const file = lines(...Array.from({ length: 500 }, (_, index) => sample('exercise', { quantity: index + 1 })));
  const answers = await Promise.all([file, `${file}\n`].map((each) => api.post('/v1/uploads', each)));
  expect(answers.map(({ body }) => body.counts.withWarnings).sort()).toEqual([0, 500]);
});
