import { expect, test } from 'vitest';
import { check, holds } from '../../dist/scripts/chaos/check.js';
import { planFaults } from '../../dist/scripts/chaos/plan.js';

/** One instruction, then an upload of two, then one that is cancelled. The batch is in doubt until its answers come. */
function soundRun() {
  const arrived = [1, 2, 3];
  const submission = (strike, askedAt) => {
    return { strike, member: '00123', askedAt, taken: { id: `${strike}`, at: askedAt + 1 } };
  };
  const events = [
    ...arrived.flatMap((id) => [
      ['instruction', id, 'queued'],
      ['instruction', id, 'accepted', { acknowledgementId: `a${id}` }],
    ]),
    ['instruction', 4, 'cancelled'],
    ...['renaming', 'failed', 'unconfirmed', 'sent'].map((action) => ['batch', 1, action]),
  ].map(([subject, id, action, data], n) => ({
    position: n + 1,
    id: `e${n}`,
    subject,
    subjectId: `${id}`,
    action,
    data,
  }));
  return {
    firm: {
      submissions: [submission(1, 1), submission(2, 3), submission(3, 3), { ...submission(4, 5), cancel: 'confirmed' }],
      stockLoanFiles: [{ name: 'trades.xml', sha256: 't', messages: 9 }],
      stockLoanDates: ['2025-03-11'],
      events: [...events],
    },
    simulator: {
      files: [{ name: 'one.xml', sha256: 'b' }],
      messages: arrived.map((strike) => ({ strike, outcome: 'accepted', answers: [`R${strike}`] })),
    },
    service: {
      instructions: [1, 2, 3, 4].map((n) => ({ id: `${n}`, strike: n, status: n < 4 ? 'accepted' : 'cancelled' })),
      batches: [{ id: '1', status: 'sent', fileName: 'one.xml', sha256: 'b' }],
      acknowledgements: arrived.map((n) => ({
        id: `a${n}`,
        reportId: `R${n}`,
        status: 'matched',
        instructionId: `${n}`,
      })),
      files: [{ sha256: 't', status: 'stored', counts: { new: 9 } }],
      stockLoanDays: [{ businessDate: '2025-03-11', status: 'balanced', pending: false }],
      exceptions: [{ kind: 'reject-open', message: 'Rejected' }],
      events,
      journalIds: events.map(({ id }) => id),
    },
  };
}

const again = (list, index = 0, changes = {}) => list.push({ ...list[index], ...changes });
const swapWithNext = (list, index) => list.splice(index, 2, list[index + 1], list[index]);

test('a sound run holds, and requests that overlap may arrive in either order', () => {
  const run = soundRun();
  expect(holds(check(run))).toBe(true);
  run.firm.submissions[0].taken.at = 4;
  swapWithNext(run.simulator.messages, 0);
  expect(holds(check(run))).toBe(true);
});

const PLANTED = {
  'nothing is lost': {
    '1 was answered with 2xx, and is not stored': ({ service }) => service.instructions.shift(),
    '1 is accepted, and never arrived': ({ simulator }) => simulator.messages.shift(),
    '4 is cancelled, and never arrived': ({ firm }) => delete firm.submissions[3].cancel,
  },
  'nothing arrives twice': {
    '1 is 2 times in the simulator': ({ simulator }) => again(simulator.messages),
    '1 is 2 times in the service': ({ service }) => again(service.instructions, 0, { id: '5' }),
    '9 is 1 times in the simulator': ({ simulator }) => again(simulator.messages, 0, { strike: 9 }),
  },
  'nothing cancelled arrives': {
    '4 was cancelled, and arrived': ({ simulator }) => again(simulator.messages, 0, { strike: 4 }),
  },
  "each member's order holds": {
    '2 overtook 1': ({ simulator }) => swapWithNext(simulator.messages, 0),
    '3 overtook 2': ({ simulator }) => swapWithNext(simulator.messages, 1),
  },
  'each answer is applied once': {
    'the simulator has it rejected': ({ simulator }) => (simulator.messages[0].outcome = 'rejected'),
    'R1 is stored 0 times': ({ service }) => service.acknowledgements.shift(),
    'R1 is stored 2 times': ({ service }) => again(service.acknowledgements),
    'is matched to 2': ({ service }) => (service.acknowledgements[0].instructionId = '2'),
    'R1 was applied 2 times': ({ service }) => again(service.events, 1, { action: 'answered' }),
  },
  'each batch is accounted for': {
    'is sent, and arrived 2 times': ({ simulator }) => again(simulator.files),
    'is unconfirmed, and arrived 1 times': ({ service }) => (service.batches[0].status = 'unconfirmed'),
    'with other bytes': ({ simulator }) => (simulator.files[0].sha256 = 'c'),
    'is no batch': ({ simulator }) => again(simulator.files, 0, { name: 'two.xml' }),
    'sent again: unconfirmed, sent': ({ service }) => service.events.splice(7, 1),
    'sent again: renaming, unconfirmed, sent, renaming': ({ service }) => again(service.events, 7),
  },
  'the feed has each event once': {
    'e0 is 2 times': ({ service }) => again(service.events),
    'e99 of the audit trail is not in the feed': ({ service }) => service.journalIds.push('e99'),
    'another feed, from position 3': ({ firm }) => firm.events.splice(2, 1),
    'queued, accepted, queued': ({ service }) => again(service.events, 0, { id: 'e99' }),
  },
  'each stock-loan file is stored once': {
    'is stored 0 times': ({ service }) => service.files.pop(),
    'with 8 of its 9': ({ service }) => service.files[0].counts.new--,
    'is not balanced': ({ service }) => (service.stockLoanDays[0].status = 'unbalanced'),
  },
  'no alarm is left': {
    'job-failing': ({ service }) => again(service.exceptions, 0, { kind: 'job-failing' }),
  },
};

test.each(Object.keys(check(soundRun())))('a run fails unless %s', (promise) => {
  for (const [words, plant] of Object.entries(PLANTED[promise])) {
    const run = soundRun();
    plant(run);
    expect(check(run)[promise].join('\n')).toContain(words);
    expect(holds(check(run))).toBe(false);
  }
});

test('a seed decides the faults, and half a minute has every kind', () => {
  expect(planFaults(7, 30)).toEqual(planFaults(7, 30));
  expect(planFaults(7, 30)).not.toEqual(planFaults(8, 30));
  for (let seed = 0; seed < 50; seed++) expect(new Set(planFaults(seed, 30).map(({ kind }) => kind)).size).toBe(8);
});
