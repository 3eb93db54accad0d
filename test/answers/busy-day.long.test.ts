import { expect, onTestFinished, test } from 'vitest';
import { groupBy } from '#libs/base/collections';
import { startSimulator } from '#simulator/index';
import { Random } from '#simulator/stock-loan/random';
import { businessDate, sample, TYPES } from '../simulator/firm.js';
import { scratchFolder } from '../support/scratch.js';
import { office } from './office.js';

const [WAVES, A_WAVE] = [4, 2500];
/** Give another to run another day, and to see its counts. */
const SEED = Number(process.env.TEST_SEED ?? 4);
const MEMBERS = ['00123', '00321'];

/** Every type, on few enough positions that instructions use up and add to each other's. One in eight is a twin. */
function mixedInstructions(count) {
  const random = new Random(SEED);
  const pick = (choices) => choices[random.between(0, choices.length - 1)];
  const made = [];
  const known = { trades: [], giveUps: [] };

  function fresh(number) {
    const { longQuantity, ...given } = sample(pick(TYPES));
    const value = { ...given, account: { ...given.account, member: pick(MEMBERS) } };
    value[longQuantity ? 'longQuantity' : 'quantity'] = random.between(1, 200);
    if (value.instrument) value.instrument = { ...value.instrument, symbol: `S${random.between(1, 150)}` };
    if (value.side) Object.assign(value, { side: pick(['buy', 'sell']), positionEffect: pick(['open', 'close']) });
    if (value.type === 'spread') value.action = pick(['deposit', 'deposit', 'withdraw']);
    for (const id of ['allocationId', 'responseId', 'requestId', 'tradeReportId']) value[id] &&= `${id[0]}${number}`;
    if (value.type === 'trade-update' && random.chance(0.9)) known.trades.push(value);
    if (value.type === 'allocation-response') {
      value.decision = pick(['claim', 'reject']);
      const { account, allocationId, quantity } = value;
      if (random.chance(0.9))
        known.giveUps.push({ member: account.member, from: '00456', allocationId, quantity, businessDate });
    }
    return value;
  }

  while (made.length < count) {
    const earlier = random.chance(0.125) && pick(random.chance(0.5) ? made.slice(-3) : made);
    const hasRemarks = earlier && !/exercise|gross/.test(earlier.type) && random.chance(0.2);
    made.push(earlier ? { ...earlier, ...(hasRemarks && { remarks: `Again ${made.length}` }) } : fresh(made.length));
  }
  return { instructions: made, known };
}

const countsOf = (groups) => Object.fromEntries([...groups].map(([name, { length }]) => [name, length]));

test.each([false, true])(
  'of 10,000 mixed instructions with every switch on, none ends in a wrong state (rejects only: %s)',
  async (rejectsOnly) => {
    const mischief = { drop: 0.03, repeat: 0.1, reorder: true, delayMs: 1500, contraRefuses: 0.2, contraDelayMs: 500 };
    const simulator = await startSimulator({
      folder: scratchFolder(),
      seed: SEED,
      collect: 'at-once',
      openingPosition: [0, 900],
      ...mischief,
      // A reject that is lost cannot be told from silence.
      ...(rejectsOnly && { rejectsOnly, drop: 0 }),
    });
    onTestFinished(() => simulator.stop());
    const api = await office({
      ...simulator.urls(),
      sftp: { hostKeys: [simulator.sftp.fingerprint], password: simulator.sftp.password },
      acknowledgements: { silenceMeansAccepted: rejectsOnly ? TYPES : [] },
      dds: { schedule: [], settleSeconds: 0 },
    });
    const { instructions, known } = mixedInstructions(WAVES * A_WAVE);
    simulator.setUp(known);
    const listen = async () => (await api.post('/v1/dds/pulls'), api.match());

    for (let wave = 0; wave < WAVES; wave++) {
      const lines = instructions.slice(wave * A_WAVE, (wave + 1) * A_WAVE).map((each) => JSON.stringify(each));
      expect((await api.post('/v1/uploads', lines.join('\n'))).status).toBe(201);
      await Promise.all([api.deliver(), listen()]);
    }
    await simulator.settle();
    await listen();
    // Past the time allowed to OCC and to the other firm, so that whatever still waits is an exception.
    api.clock.advance(5 * 3600);
    await listen();

    const fileNames = new Map((await api.all('/v1/batches')).map(({ id, fileName }) => [id, fileName]));
    const truth = new Map(simulator.record.messages.map((message) => [`${message.file} ${message.line}`, message]));
    const exceptions = await api.all('/v1/exceptions');
    const flagged = new Set(exceptions.map(({ kind, subjectId }) => `${kind} ${subjectId}`));
    const COVER = { sent: 'instructions-unanswered', 'pending-contra': 'contra-unanswered' };
    const stored = await api.all('/v1/instructions');
    const truthOf = ({ batchId, batchLine }) => truth.get(`${fileNames.get(batchId)} ${batchLine}`)!;
    const isFlagged = ({ status, batchId }) => flagged.has(`${COVER[status]} ${batchId}`);
    const verdicts = groupBy(stored, (instruction: (typeof stored)[0]) => {
      const { outcome, answers } = truthOf(instruction);
      if (instruction.status === outcome) return 'right';
      if (!isFlagged(instruction)) return 'wrong';
      return answers.at(-1)!.fate === 'dropped' ? 'dropped' : 'undecided';
    });
    const counts = countsOf(verdicts);
    if (process.env.TEST_SEED) console.info(counts, countsOf(groupBy(stored, ({ status }) => status)));

    expect([stored.length, simulator.record.messages.length]).toEqual([10_000, 10_000]);
    expect(verdicts.get('wrong')?.slice(0, 3)).toBeUndefined();
    // Else a matcher that decides nothing would pass.
    expect(counts.right).toBeGreaterThan(9000);
    expect(exceptions.filter(({ kind }) => /conflicting|unmatched|overturned/.test(kind))).toEqual([]);
  },
  600_000,
);
