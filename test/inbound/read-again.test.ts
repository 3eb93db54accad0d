import { expect, test } from 'vitest';
import { MessageStore } from '#server/inbound/dds/message-store.service';
import { ASSIGNMENT, entry, OPTION_POSITION, POSITION, PRODUCT, SERIES_LIST } from '../libs/occ/dds/messages.js';
import { startService } from '../support/service.js';
import { fixml } from './messages.js';

const FILES = '/v1/dds/files';
const DAY = '2026-03-03';
const TAGGED_LOAN = POSITION.replace('Prod="5"', '$& CFI="XXXXXX"');
const CORRECTED = OPTION_POSITION.replace('Long="40"', 'Long="41"');

/** As release 0.1.0 computed them. */
const DIGESTS = new Map([
  [OPTION_POSITION, '459b46873c05084a4388ce4a8ed48f571dcdfc6b9f2ba9329d9b051f47ae6e94'],
  [PRODUCT, '8bfb139d4eb4fe3c3aec728971b9ed93493696f76a7cc32cc4dfbd0be6f0cfc2'],
  [SERIES_LIST, 'd0a7c27bf800dba44946b7e8edf1eb6b43ac3e8e5592904ab167be01ab42693b'],
  [ASSIGNMENT, 'af7cfda551aeac9aebacf947520212e76263dc1ca2f45b28170495c6f0082404'],
  [TAGGED_LOAN, 'e7d78131fc8cbc459428ba7ca0677cc8883dfd33c46eb42137d3eeefcab15bbf'],
  [CORRECTED, '6b340bd09d8d7076db3522f3b57e601e4ec13eecb8af9e546492731218ba9dbe'],
]);

/** Leaves the files as release 0.1.0 stored them: archived, with each message as `other`. */
async function upgraded(...files) {
  const api = await startService();
  for (const messages of files) await api.post(FILES, fixml(...messages));
  for (const { id, raw } of await api.sql('SELECT id, raw FROM dds_messages')) {
    await api.sql(
      `UPDATE dds_messages SET type = 'other', identity = $2, digest = $3, record = $4, version = 1, status = 'current',
         symbol = NULL, cusip = NULL WHERE id = $1`,
      [id, `${DAY}/other/${DIGESTS.get(raw)}`, DIGESTS.get(raw), JSON.stringify((await entry(raw)).formerly())],
    );
  }
  await api.sql(`
    UPDATE dds_files SET counts = jsonb_set(counts::jsonb, '{byType}', jsonb_build_object('other', counts::jsonb - 'byType' - 'total'));
    DELETE FROM dds_reports;
    INSERT INTO dds_reports (business_date, type, members, messages, last_file_id, first_received_at, last_received_at)
    SELECT business_date, type, members, count(*), max(file_id), now(), now() FROM dds_messages GROUP BY 1, 2, 3`);
  const current = () => api.all('/v1/dds/messages?status=current');
  return {
    api,
    current,
    types: async () => (await current()).map(({ type }) => type).sort(),
    reports: async () =>
      (await api.all(`/v1/dds/reports?businessDate=${DAY}`)).map((each) => [each.type, each.messages]),
  };
}

test('what 0.1.0 kept as other is read again, and is then current once, under its own type', async () => {
  const { api, types, reports } = await upgraded([OPTION_POSITION, PRODUCT, SERIES_LIST, ASSIGNMENT, TAGGED_LOAN]);
  const heard = [];
  api.app.get(MessageStore).listen({
    withdrawn: () => Promise.resolve(),
    async stored(tx, { file, afterId, changes }) {
      const added = await tx.query('SELECT FROM dds_messages WHERE file_id = $1 AND id > $2', [file.id, afterId]);
      heard.push([added.length, changes.flatMap((change) => (change.new ? change.type : [])).sort()]);
    },
  });
  expect(await types()).toEqual(Array(5).fill('other'));

  expect((await api.post(`${FILES}/1/reprocess`)).body.counts).toMatchObject({ new: 5, total: 5 });
  const own = ['assignment', 'position', 'product', 'series-list', 'stock-loan-position'];
  expect(await types()).toEqual(own);
  expect(heard).toEqual([[5, own]]);
  expect((await reports()).sort()).toEqual(own.map((type) => [type, 1]));
  expect((await api.get('/v1/dds/messages/1')).body).toMatchObject({
    record: { type: 'other', element: { name: 'PosRpt' } },
    versions: [
      { id: '1', version: 1, status: 'superseded' },
      { version: 2, status: 'current' },
    ],
  });
  expect((await api.post(`${FILES}/1/reprocess`)).status).toBe(409);

  const found = async (caller, query) => (await caller.all(`/v1/dds/messages?${query}`)).map(({ type }) => type);
  expect(await found(api, 'symbol=XYZ')).toEqual(['assignment', 'position']);
  expect(await found(api, 'symbol=XYZ1')).toEqual(['product']);
  expect(await found(await api.as('viewer', { members: ['00999'] }), '')).toEqual(['series-list', 'product']);
});

test('the same message in a new file takes the place of the other, until that file is withdrawn', async () => {
  const { api, types, reports } = await upgraded([OPTION_POSITION, PRODUCT]);
  await api.post(FILES, fixml(OPTION_POSITION, OPTION_POSITION));
  expect(await types()).toEqual(['other', 'position']);

  await api.post(`${FILES}/2/withdraw`, { reason: 'From the test environment' });
  expect([await types(), await reports()]).toEqual([['other', 'other'], [['other', 2]]]);

  await api.post(`${FILES}/1/reprocess`);
  expect(await types()).toEqual(['position', 'product']);
  expect(await reports()).toEqual([
    ['position', 1],
    ['product', 1],
  ]);
});

test.each([
  ['the first file and then the second', [1, 2]],
  ['the second file and then the first', [2, 1]],
  ['the second file, before the first version comes again', [2, 'again']],
])('of two old versions the later stands, after reading %s', async (_, steps) => {
  const { api, current } = await upgraded([OPTION_POSITION], [CORRECTED]);
  for (const step of steps)
    await (step === 'again' ? api.post(FILES, OPTION_POSITION) : api.post(`${FILES}/${step}/reprocess`));
  expect(await current()).toMatchObject([{ record: { type: 'position', long: 41 } }]);
});
