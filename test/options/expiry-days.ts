// A seeded expiry day against the simulator. What is held and wanted is kept here, apart from the product's own record.
import { expect, onTestFinished } from 'vitest';
import { startSimulator } from '#simulator/index';
import { Random } from '#simulator/stock-loan/random';
import { scratchFolder } from '../support/scratch.js';
import { TODAY } from '../support/service.js';
import { desk, EXPIRY, nameOf, series } from './desk.js';

const [EVE, MORNING] = ['2026-12-18', '2026-12-22'];
const UNDERLYINGS = ['AAA', 'BBB', 'CCC', 'IDX'];
const PRODUCTS = [
  { symbol: 'AAA1', deliverable: [{ symbol: 'AAA', quantity: 150 }, { cash: '12.5' }] },
  { symbol: 'IDXW', underlying: 'IDX', style: 'european' as const, settlement: 'cash' as const },
];
/** Every underlying closes within ten cents of 50, so these strikes are at the money. */
const AT_THE_MONEY = { AAA: 50, BBB: 50, CCC: 50, AAA1: 75, IDXW: 50 };
/** Few enough that each position has an exception of its own, and none hides in a member's crowd. */
const LONGS_A_MEMBER = 5;
const CONTRA = { contraAccount: { member: '00456', type: 'C' }, contraPositionEffect: 'open' };

const keyOf = (position) => `${position.account.member} ${nameOf(position)}`;
const isDeclaration = ({ type }) => type === 'do-not-exercise' || type === 'expiring-exercise';
const isLive = ({ status }) => status !== 'rejected' && status !== 'cancelled';
const must = ({ status, body }) => (expect(status, JSON.stringify(body)).toBeLessThan(300), body);

function bookOf(random, pick, members) {
  const book = new Map();
  for (const member of members) {
    for (const first = book.size; book.size <= first + LONGS_A_MEMBER;) {
      const [root, middle] = pick(Object.entries(AT_THE_MONEY));
      const away = pick([-10, -5, 0, 5, 10]);
      const instrument = series(`${root} ${pick(['call', 'put'])} ${middle + away}`);
      const [long, short] = book.size === first ? [0, 8] : [random.between(20, 60), 0];
      const position = { account: { member, type: 'C' }, instrument, long, short, drawn: 0, isNear: !away };
      if (!book.has(keyOf(position))) book.set(keyOf(position), position);
    }
  }
  return [...book.values()];
}

/** Plays the day, asserts what must hold of any day, and counts what happened in it. */
export async function playExpiryDay(seed, { memberCount, rounds }) {
  const random = new Random(seed);
  const pick = (choices) => choices[random.between(0, choices.length - 1)];
  const members = Array.from({ length: memberCount }, (_, index) => `00${101 + index}`);
  const book = bookOf(random, pick, members);
  const longs = book.filter(({ long }) => long);
  const some = (share, among = longs) => among.filter(() => random.chance(share));
  const left = ({ long, drawn }) => long - drawn;
  const seen: Record<string, number> = {};
  const count = (what, times = 1) => void (seen[what] = (seen[what] ?? 0) + times);

  const simulator = await startSimulator({ folder: scratchFolder(), seed, collect: 'at-once', openingPosition: 0 });
  onTestFinished(() => simulator.stop());
  const api = await desk({
    ...simulator.urls(),
    sftp: { hostKeys: [simulator.sftp.fingerprint], password: simulator.sftp.password },
    dds: { schedule: [], settleSeconds: 0 },
    calendar: { cutOffs: { default: '17:00' } },
    approval: { rules: [{ minDollars: 15_000 }] },
  });
  const people = [await api.as('submitter', { name: 'first' }), await api.as('submitter', { name: 'second' })];
  const approver = await api.as('approver');

  const closes = Object.fromEntries(UNDERLYINGS.map((symbol) => [symbol, random.between(4990, 5010)]));
  const inDollars = (cents) => (cents / 100).toFixed(2);
  const lines = async () =>
    new Map((await api.all(`${EXPIRY}/positions?concern=positions,short`)).map((line) => [keyOf(line), line]));
  const listen = async () => (must(await api.post('/v1/dds/pulls')), api.match());

  /** An estimate may be on the wrong side of a strike, but is not off by more than `expiry.nearPercent`. */
  const estimate = () =>
    api.price(Object.fromEntries(UNDERLYINGS.map((each) => [each, inDollars(closes[each] + random.between(-20, 20))])));

  function publishCloses(symbols, error = () => 0) {
    simulator.setUp({ prices: symbols.map((symbol) => ({ symbol, close: inDollars(closes[symbol] + error()) })) });
    simulator.publish({ businessDate: TODAY, reports: ['prices'], symbols });
    return listen();
  }

  const tellSimulator = () =>
    simulator.setUp({
      positions: book.map((each) => ({
        account: each.account,
        instrument: each.instrument,
        long: left(each),
        short: each.short,
      })),
    });

  async function handInPositions() {
    tellSimulator();
    const table = book.map(({ account, instrument, long, short }) => ({ account, instrument, long, short }));
    must(await api.post(`/v1/positions/files?businessDate=${TODAY}`, table));
  }

  const submit = async ({ account, instrument }, fields) =>
    must(await api.post('/v1/instructions', { account, instrument, ...fields }));

  async function drawOn(position) {
    const quantity = random.between(1, 4);
    const isNotice = position.instrument.symbol !== 'IDXW' && random.chance(0.5);
    const transfer = {
      type: 'account-transfer',
      tradeDate: TODAY,
      price: '1',
      side: 'sell',
      positionEffect: 'close',
      ...CONTRA,
    };
    await submit(position, { quantity, ...(isNotice ? { type: 'exercise' } : transfer) });
    position.drawn += quantity;
    count(isNotice ? 'notices' : 'transfers');
  }

  /** Both people decide each position at once, on the version that they saw. One of them must lose. */
  async function decide(positions) {
    const known = await lines();
    for (const position of positions) {
      const { id, version } = known.get(keyOf(position));
      const wishes = people.map(() => pick(['all', 'none', random.between(1, left(position))]));
      const answers = await Promise.all(
        people.map((person, index) =>
          person.post(`${EXPIRY}/decisions`, { decisions: [{ id, version, wanted: wishes[index] }] }),
        ),
      );
      const statuses = answers.map(({ status }) => status);
      expect(statuses.toSorted()).toEqual([200, 409]);
      position.wish = wishes[statuses.indexOf(200)];
      count('contested decisions');
    }
  }

  async function decideTheRest(positions) {
    const known = await lines();
    for (const position of positions) position.wish = pick(['all', 'none', random.between(1, left(position))]);
    const decisions = positions.map((position) => ({ id: known.get(keyOf(position)).id, wanted: position.wish }));
    must(await api.post(`${EXPIRY}/decisions`, { decisions }));
  }

  /** Both press at once, while others declare by hand. */
  async function declare(byHand, secure) {
    const made = byHand.map((position) => ({
      type: pick(['do-not-exercise', 'expiring-exercise']),
      quantity: random.between(1, left(position)),
    }));
    const [presses] = await Promise.all([
      Promise.all(people.map(async (person) => must(await person.post(`${EXPIRY}/declarations`, { secure })))),
      ...byHand.map((position, index) => submit(position, made[index])),
    ]);
    count('declared by hand', byHand.length);
    const live = (await api.all('/v1/instructions')).filter((each) => isLive(each) && isDeclaration(each.instruction));
    for (const { instructionId, instruction } of presses.flatMap(({ items }) => items)) {
      const earlier = live.filter(
        (each) => keyOf(each.instruction) === keyOf(instruction) && Number(each.id) < Number(instructionId),
      );
      expect(earlier, `live before the worksheet declared on ${keyOf(instruction)}`).toEqual([]);
      count('declared by the worksheet');
    }
  }

  /** The approver never gets to the declarations on a `forgotten` position. */
  async function send(forgotten) {
    for (const { id, instruction } of await api.all('/v1/instructions?status=pending-approval')) {
      if (isDeclaration(instruction) && forgotten.has(keyOf(instruction))) continue;
      must(await approver.post(`/v1/instructions/${id}/approve`));
      count('approvals');
    }
    await api.deliver();
    await simulator.settle();
    await listen();
  }

  async function standing() {
    await api.sweep('worksheets');
    const exceptions = (await api.all('/v1/exceptions?status=open')).filter(({ kind }) => kind.startsWith('expiry'));
    const headings = await Promise.all(
      members.map(async (member) => must(await api.get(`${EXPIRY}?member=${member}`))),
    );
    const sure = members.filter((_, index) => headings[index].verdict === 'as-wanted');
    expect(exceptions.filter(({ subject }) => subject !== 'expiry-position')).toEqual([]);
    const known = await lines();
    const kindsOn = (position) =>
      exceptions.filter(({ subjectId }) => subjectId === known.get(keyOf(position)).id).map(({ kind }) => kind);
    return { sure, known, kindsOn };
  }

  simulator.setUp({
    products: PRODUCTS,
    prices: UNDERLYINGS.map((symbol) => ({ symbol, close: String(random.between(44, 56)) })),
    rejections: some(0.15).map(({ account, instrument }) => ({ account, instrument })),
  });
  tellSimulator();
  simulator.publish({ businessDate: EVE });
  await listen();
  for (const position of some(0.3)) position.long += random.between(-5, 5);
  await handInPositions();
  await estimate();

  const forgotten = new Set(some(0.12).map(keyOf));
  // A notice or transfer would wait behind the declaration that is never approved.
  const unblocked = longs.filter((position) => !forgotten.has(keyOf(position)));
  const unanswered = some(
    0.2,
    longs.filter(({ isNear }) => isNear),
  );
  const answered = longs.filter((position) => !unanswered.includes(position));
  await decideTheRest(answered);
  for (let round = 0; round < rounds; round++) {
    api.clock.set(TODAY, `${11 + round}:00`);
    await decide(some(0.05, answered));
    const changed = some(0.05);
    for (const position of changed) position.long += pick([-2, 3, 10]);
    count('changed positions', changed.length);
    await Promise.all([handInPositions(), estimate()]);
    for (const position of some(0.05, unblocked)) await drawOn(position);
    await declare(some(0.03), false);
    await send(forgotten);
  }

  api.clock.set(TODAY, '16:10');
  const late = [UNDERLYINGS[seed % UNDERLYINGS.length]!];
  // The last estimate of the close that comes late is on the other side of 50.
  await api.price(Object.fromEntries(late.map((symbol) => [symbol, closes[symbol] > 5000 ? '49.95' : '50.05'])));
  const timely = UNDERLYINGS.filter((symbol) => !late.includes(symbol));
  await publishCloses(timely, () => random.between(-20, 20));
  await lines();
  await publishCloses(timely);
  await declare([], random.chance(0.5));
  await send(forgotten);
  // The desk looks at what has changed, and stands by each decision that still can be met.
  const decisions = (await api.all(`${EXPIRY}/positions?concern=changed`))
    .filter(({ wanted, available }) => wanted <= available)
    .map((line) => ({ id: line.id, wanted: longs.find((position) => keyOf(position) === keyOf(line)).wish }));
  if (decisions.length) must(await api.post(`${EXPIRY}/decisions`, { decisions }));
  count('changed outcomes', decisions.length);

  api.clock.set(TODAY, '16:59');
  const atCutOff = await standing();
  api.clock.set(TODAY, '17:30');
  await publishCloses(late);
  const evening = await standing();

  const assignments = some(
    0.4,
    book.filter(({ short }) => short),
  );
  simulator.setUp({
    assignments: assignments.map(({ account, instrument }) => ({ account, instrument, quantity: 3 })),
  });
  const expired = new Map(simulator.expire({ businessDate: TODAY }).map((position) => [keyOf(position), position]));
  api.clock.set(MORNING, '06:00');
  await listen();
  const morning = await standing();

  const instructions = await api.all('/v1/instructions');
  for (const position of book) {
    const [key, { wish, account, instrument }] = [keyOf(position), position];
    const { long, exercised, assigned } = expired.get(key)!;
    const said = evening.known.get(key);
    const instructed = instructions
      .filter(({ instruction }) => keyOf(instruction) === key)
      .map(({ instruction, status }) => [instruction.type, instruction.quantity, status]);
    const about = `${key}, seed ${seed}: ${JSON.stringify({ wish, instructed, occ: expired.get(key), said })}`;
    const differs = position.short
      ? assigned !== said.likelyAssigned
      : exercised !== (said.willExercise ?? said.wanted);
    expect(morning.kindsOn(position).includes('expiry-differs'), about).toBe(differs);
    count(position.short ? 'assigned otherwise' : 'exercised otherwise', Number(differs));
    if (position.short) continue;

    expect([long, said.available], about).toEqual([left(position), left(position)]);
    const isAsWanted = exercised === (wish === 'all' ? long : wish === 'none' ? 0 : wish);
    const isFlagged = atCutOff.kindsOn(position).length > 0;
    expect(isAsWanted || isFlagged, about).toBe(true);
    for (const { sure } of [atCutOff, evening, morning])
      expect(isAsWanted || !sure.includes(account.member), about).toBe(true);
    count('positions');
    count('as wanted, with no exception', Number(isAsWanted && !isFlagged));
    count('not as wanted', Number(!isAsWanted));
    count('undecided', Number(wish === undefined));
    count('turned by a close after the cut-off', Number(atCutOff.known.get(key).automatic !== said.automatic));
    if (instrument.symbol.length > 3) count(`exercised of ${instrument.symbol}`, Number(exercised > 0));
  }
  count('members told as-wanted', atCutOff.sure.length);
  count('rejects', simulator.record.messages.filter(({ outcome }) => outcome === 'rejected').length);
  return seen;
}
