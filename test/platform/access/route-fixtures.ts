// What the route walk needs to know of each route. A new route needs a line in FIXTURES, and perhaps data in `seed`.
import { RECONCILE } from '#server/stock-loan/queue/queue';
import { allocationReport, answer, fileOf, REJECTED } from '../../answers/office.js';
import { DAY, fixml, position, simulatedFiles, trade } from '../../inbound/messages.js';
import { execution } from '../../libs/cfe/reading.js';
import { sample } from '../../support/instructions.js';
import { TODAY } from '../../support/service.js';
import { FILL, north, request } from '../../trades/desk.js';

/** All the seeded data is of this member. The walk calls as an admin of another. */
export const OWNER = '00311';

/** Part of every name and reference in the seeded data. */
export const MARK = 'owners-own';

/** Need no caller. */
export const OPEN_ROUTES = [
  'GET /health/live',
  'GET /health/ready',
  'GET /auth/methods',
  'GET /auth/session',
  'POST /auth/password',
  'POST /auth/key',
  'POST /auth/sign-out',
  'GET /auth/oidc',
  'GET /auth/oidc/callback',
];

/** Pages and their assets: open too, and not in the OpenAPI document. */
export const PAGES = [
  'GET /*',
  'GET /assets/*',
  'GET /docs',
  'GET /docs/',
  'GET /docs/*',
  'GET /docs/LICENSE',
  'GET /docs/index.html',
  'GET /docs/openapi.json',
  'GET /docs/swagger-ui-init.js',
  'GET /docs/docs/swagger-ui-init.js',
];

export const SETTINGS = {
  approval: { rules: [{ type: 'spread' }] },
  calendar: { cutOffs: { default: '10:20' } },
  fills: { member: OWNER, rules: [{ name: MARK, account: '*', receivers: [{ account: north, share: 1 }] }] },
};

const instruction = (type, changes = {}) =>
  sample(type, { account: { ...sample(type).account, member: OWNER }, reference: undefined, ...changes });

const QUEUED = instruction('exercise', { reference: `${MARK}-queued`, quantity: 2 });
const UPLOAD = [instruction('spread', { quantity: 3 })];
const TRADES = fixml(trade('walk-1'), position('walk-2'));
// Prices and eligible securities are every member's to see.
const OWN_REPORTS = ['trades', 'positions', 'adjustments'];
const LOAN = { counterparty: '0722', cusip: '037833100', direction: 'loan' };
export const BOOKS = [{ ...LOAN, account: { type: 'C' }, quantity: 5 }];
const OWN_DAY = { member: OWNER, businessDate: DAY };
const FILLS = Buffer.from(execution());

const EXPIRING = { account: QUEUED.account, instrument: { ...QUEUED.instrument, contractDate: TODAY } };
const HELD = [{ ...EXPIRING, long: 9 }];
const EXPIRY = { params: { date: TODAY } };

/** Leaves a position in need of a declaration. */
async function decideOne(api) {
  for (const { id } of await api.all('/v1/instructions?type=expiring-exercise'))
    await api.post(`/v1/instructions/${id}/cancel`);
}

async function holdLate(api) {
  const { body } = await api.post('/v1/instructions', instruction('spread', { quantity: 4 }));
  await api.sql('UPDATE instructions SET held_late = true WHERE id = $1', [body.id]);
}

/** Gives the owner one of everything, through the API, and returns the ids. */
export async function seed(api) {
  const seeder = await api.as('admin', { name: MARK });
  const post = async (path, body = undefined) => {
    const answer = await seeder.post(path, body);
    if (answer.status >= 300) throw new Error(`Seeding ${path}: ${answer.body.detail}`);
    return answer.body;
  };
  const first = async (path) => (await api.all(path))[0].id;
  const submit = async (quantity) => {
    const { id } = await post(
      '/v1/instructions',
      instruction('exercise', { reference: `${MARK}-${quantity}`, quantity }),
    );
    return (await api.get(`/v1/instructions/${id}`)).body;
  };
  const [rejected, sent] = [await submit(11), await submit(12), await submit(13)];
  const [sentBatch] = (await post('/v1/batches')).items;
  await api.sweep('delivery');
  const strays = [98, 99].map((long) => answer({ fixml: sent.fixml.replace('Long="12"', `Long="${long}"`) }, REJECTED));
  const answers = [answer(rejected, REJECTED), ...strays, allocationReport({ Stat: '3' }, { to: OWNER })];
  const answersFile = await post(`/v1/dds/files?name=${MARK}`, fileOf(answers));
  await api.sweep('acknowledgements');

  await submit(14);
  const [batch] = (await post('/v1/batches')).items;
  const upload = await post(`/v1/uploads?name=${MARK}`, UPLOAD);
  const ddsFile = await post(`/v1/dds/files?name=${MARK}`, TRADES);
  for (const { text } of simulatedFiles().filter(({ kind }) => OWN_REPORTS.includes(kind)))
    await post(`/v1/dds/files?name=${MARK}`, text);
  const books = await post(`/v1/stock-loan/books?name=${MARK}&${new URLSearchParams(OWN_DAY)}`, BOOKS);
  await api.sweep(RECONCILE);
  await post(`/v1/fills/files?name=${MARK}`, FILLS);
  const allocations = await post('/v1/fills/allocations', request(1));
  const positions = await post(`/v1/positions/files?name=${MARK}`, HELD);
  const expiring = await first(`/v1/expiries/${TODAY}/positions`);
  await post(`/v1/expiries/${TODAY}/decisions`, { decisions: [{ id: expiring, wanted: 'all' }] });
  const queued = await post('/v1/instructions', QUEUED);
  const waiting = await post('/v1/instructions', instruction('spread', { reference: `${MARK}-waiting` }));
  await holdLate(api);
  const own = await api.as('admin', { name: MARK, members: [OWNER] });
  await own.post('/v1/sending/pause', { reason: MARK, member: OWNER });
  await api.sweep('approvals');
  return {
    rejected: rejected.id,
    sent: sent.id,
    sentBatch: sentBatch.id,
    answersFile: answersFile.id,
    answer: await first('/v1/acknowledgements?status=unmatched'),
    giveUp: await first('/v1/give-ups'),
    batch: batch.id,
    upload: upload.id,
    ddsFile: ddsFile.id,
    books: books.id,
    break: await first('/v1/stock-loan/breaks'),
    allocations: allocations.id,
    positions: positions.id,
    expiring,
    queued: queued.id,
    waiting: waiting.id,
    message: await first(`/v1/dds/messages?fileId=${ddsFile.id}`),
    exception: await first('/v1/exceptions?kind=approval-waiting'),
  };
}

const REFUSED_FILE = ['dds_files', 'archived_files', 'archived_chunks', 'exceptions', 'journal'];

const reason = { reason: 'The walk' };

/** Refused outright to a caller with a member limit. */
const FIRM_WIDE = { firmWide: true };

/** Its answer holds nothing of any member's, so the seeded data need not change it. */
const GENERAL = { general: true };

/**
 * How to call each route so that it reaches for the owner's data.
 * `params` fills the path, `query` and `body` are sent, and `adds` names tables in which the refusal itself is recorded.
 */
export const FIXTURES = (ids) => ({
  'GET /metrics': FIRM_WIDE,
  'GET /v1/settings': FIRM_WIDE,
  'GET /v1/me': GENERAL,
  'POST /v1/me/password': { ...GENERAL, body: { currentPassword: 'one', newPassword: 'another, and longer' } },
  'GET /v1/keys': FIRM_WIDE,
  'POST /v1/keys': FIRM_WIDE,
  'POST /v1/keys/{id}/revoke': FIRM_WIDE,
  'GET /v1/people': FIRM_WIDE,
  'POST /v1/people': FIRM_WIDE,
  'GET /v1/people/{id}': FIRM_WIDE,
  'POST /v1/people/{id}/change': FIRM_WIDE,
  'POST /v1/people/{id}/disable': FIRM_WIDE,
  'POST /v1/people/{id}/enable': FIRM_WIDE,
  'POST /v1/people/{id}/reset': FIRM_WIDE,

  'GET /v1/audit': {},
  'POST /v1/audit/verify': FIRM_WIDE,
  'GET /v1/events': {},
  'GET /v1/webhooks': FIRM_WIDE,
  'GET /v1/webhooks/{name}': FIRM_WIDE,
  'POST /v1/webhooks/{name}/retry': FIRM_WIDE,
  'POST /v1/webhooks/{name}/replay': FIRM_WIDE,
  'GET /v1/notice-channels': FIRM_WIDE,
  'POST /v1/notice-channels/{name}/test': FIRM_WIDE,
  'POST /v1/doctor': FIRM_WIDE,

  'GET /v1/business-day': GENERAL,
  'GET /v1/exceptions': {},
  'GET /v1/exceptions/{id}': { params: { id: ids.exception } },
  'POST /v1/exceptions/{id}/dismiss': { params: { id: ids.exception }, body: reason },

  'GET /v1/instruction-types': GENERAL,
  'GET /v1/instruction-types/{type}/template': { ...GENERAL, params: { type: 'exercise' } },
  'GET /v1/instructions': {},
  'POST /v1/instructions': { body: QUEUED },
  'POST /v1/instructions/dry-run': { body: QUEUED },
  'POST /v1/instructions/typed/dry-run': {
    body: {
      type: 'exercise',
      fields: {
        'account.member': QUEUED.account.member,
        'account.type': 'C',
        instrument: 'XYZ310117C00042500',
        quantity: '1',
      },
    },
  },
  'GET /v1/instructions/{id}': { params: { id: ids.queued } },
  'POST /v1/instructions/{id}/cancel': { params: { id: ids.queued } },
  'POST /v1/instructions/{id}/approve': { params: { id: ids.waiting } },
  'POST /v1/instructions/{id}/decline': { params: { id: ids.waiting }, body: reason },

  'GET /v1/uploads': {},
  'POST /v1/uploads': { body: UPLOAD, adds: ['uploads', 'archived_files', 'archived_chunks', 'journal'] },
  'POST /v1/uploads/dry-run': { body: UPLOAD },
  'GET /v1/uploads/{id}': { params: { id: ids.upload } },
  'GET /v1/uploads/{id}/file': { params: { id: ids.upload } },
  'POST /v1/uploads/{id}/approve': { params: { id: ids.upload } },
  'POST /v1/uploads/{id}/decline': { params: { id: ids.upload }, body: reason },
  'POST /v1/uploads/{id}/cancel': { params: { id: ids.upload } },
  'POST /v1/late-instructions/approve': { body: { lateReason: 'Extended' } },
  'POST /v1/late-instructions/decline': { body: reason, seedAgain: holdLate },

  'GET /v1/positions': {},
  'GET /v1/positions/books': {},
  'GET /v1/positions/files': {},
  'POST /v1/positions/files': { body: HELD },
  'GET /v1/positions/files/{id}/file': { params: { id: ids.positions } },
  'GET /v1/prices': GENERAL,
  'GET /v1/prices/files': FIRM_WIDE,
  'POST /v1/prices/files': FIRM_WIDE,
  'GET /v1/prices/files/{id}/file': FIRM_WIDE,
  'GET /v1/expiries': {},
  'GET /v1/expiries/{date}': EXPIRY,
  'GET /v1/expiries/{date}/positions': EXPIRY,
  'GET /v1/expiries/{date}/underlyings': EXPIRY,
  'GET /v1/expiries/{date}/record': EXPIRY,
  'POST /v1/expiries/{date}/decisions': { ...EXPIRY, body: { decisions: [{ id: ids.expiring, wanted: 5 }] } },
  'POST /v1/expiries/{date}/decisions/files': { ...EXPIRY, body: [{ ...EXPIRING, wanted: 4 }] },
  'POST /v1/expiries/{date}/declarations': { ...EXPIRY, body: {}, seedAgain: decideOne },
  'POST /v1/expiries/{date}/declarations/dry-run': { ...EXPIRY, body: {}, seedAgain: decideOne },
  'POST /v1/expiry-plans': { ...GENERAL, body: [{ ...EXPIRING, long: 1, close: '50' }] },

  'GET /v1/sending': {},
  'POST /v1/sending/pause': { body: { ...reason, member: OWNER } },
  'POST /v1/sending/resume': {
    body: { ...reason, member: OWNER },
    seedAgain: (api) => api.post('/v1/sending/pause', reason),
  },
  'GET /v1/batches': {},
  'POST /v1/batches': {},
  'GET /v1/batches/{id}': { params: { id: ids.batch } },
  'GET /v1/batches/{id}/file': { params: { id: ids.batch } },
  'POST /v1/batches/{id}/retry': { params: { id: ids.batch }, body: reason },
  'POST /v1/batches/{id}/hold': { params: { id: ids.batch }, body: reason },
  'POST /v1/batches/{id}/abandon': { params: { id: ids.batch }, body: reason },
  'POST /v1/batches/{id}/settle': { params: { id: ids.batch }, body: { ...reason, outcome: 'sent' } },

  'GET /v1/summary': {},
  'GET /v1/acknowledgements': {},
  'GET /v1/acknowledgements/{id}': { params: { id: ids.answer } },
  'POST /v1/acknowledgements/{id}/match': { params: { id: ids.answer }, body: { instructionId: ids.sent } },
  'POST /v1/acknowledgements/{id}/dismiss': { params: { id: ids.answer }, body: reason },
  'POST /v1/acknowledgements/dismiss': { body: { ...reason, fileId: ids.answersFile } },
  'POST /v1/instructions/{id}/outcome': { params: { id: ids.sent }, body: { ...reason, status: 'accepted' } },
  'POST /v1/batches/{id}/outcome': { params: { id: ids.sentBatch }, body: { ...reason, status: 'accepted' } },
  'GET /v1/rejects': {},
  'GET /v1/rejects/{id}': { params: { id: ids.rejected } },
  'POST /v1/rejects/{id}/repair': { params: { id: ids.rejected }, body: { changes: { quantity: 1 } } },
  'POST /v1/rejects/{id}/close': { params: { id: ids.rejected }, body: reason },
  'GET /v1/give-ups': {},
  'GET /v1/give-ups/{id}': { params: { id: ids.giveUp } },
  'POST /v1/give-ups/{id}/claim': { params: { id: ids.giveUp } },
  'POST /v1/give-ups/{id}/refuse': { params: { id: ids.giveUp } },

  'GET /v1/dds/files': {},
  'POST /v1/dds/files': { body: TRADES, adds: REFUSED_FILE },
  'GET /v1/dds/files/{id}': { params: { id: ids.ddsFile } },
  'GET /v1/dds/files/{id}/file': { params: { id: ids.ddsFile } },
  'POST /v1/dds/files/{id}/reprocess': FIRM_WIDE,
  'POST /v1/dds/files/{id}/withdraw': FIRM_WIDE,
  'GET /v1/dds/messages': {},
  'GET /v1/dds/messages/{id}': { params: { id: ids.message } },
  'POST /v1/connections/retry': { ...FIRM_WIDE, body: reason },
  'POST /v1/dds/pulls': FIRM_WIDE,
  'GET /v1/dds/pulls/last': GENERAL,
  'GET /v1/dds/reports': { query: { businessDate: DAY } },

  'GET /v1/fills': {},
  'GET /v1/fills/{id}': { params: { id: FILL } },
  'POST /v1/fills/files': { body: FILLS, adds: REFUSED_FILE },
  'GET /v1/fills/proposals': {},
  'POST /v1/fills/allocations': { body: request(1) },
  'POST /v1/fills/allocations/dry-run': { body: request(1) },
  'GET /v1/fills/allocations/{id}': { params: { id: ids.allocations } },
  'GET /v1/series': GENERAL,
  'POST /v1/series/files': FIRM_WIDE,

  'GET /v1/stock-loan/trades': {},
  'GET /v1/stock-loan/positions': {},
  'GET /v1/stock-loan/adjustments': {},
  'GET /v1/stock-loan/securities': GENERAL,
  'GET /v1/stock-loan/prices': GENERAL,
  'GET /v1/stock-loan/days': {},
  'GET /v1/stock-loan/history': {},
  'GET /v1/stock-loan/marks': {},
  'GET /v1/stock-loan/marks/total': {},
  'GET /v1/stock-loan/intraday-positions': {},
  'GET /v1/stock-loan/roll-forward': { query: { ...LOAN, businessDate: DAY, accountType: 'C' } },
  'GET /v1/stock-loan/breaks': {},
  'GET /v1/stock-loan/breaks/{id}': { params: { id: ids.break } },
  'POST /v1/stock-loan/breaks/{id}/explain': { params: { id: ids.break }, body: reason },
  'POST /v1/stock-loan/breaks/explain': { body: { ...reason, breaks: [{ id: ids.break }] } },
  'GET /v1/stock-loan/books': {},
  'POST /v1/stock-loan/books': { query: OWN_DAY, body: BOOKS },
  'GET /v1/stock-loan/books/{id}': { params: { id: ids.books } },
  'GET /v1/stock-loan/books/{id}/file': { params: { id: ids.books } },
  'POST /v1/stock-loan/books/{id}/withdraw': { params: { id: ids.books }, body: reason },
});
