// Makes a seed's steps. They are plain data that depends on no answer, so any of them can be left out and the rest replayed.
import { Random } from '#simulator/stock-loan/random';
import { MEMBERS, otherThan } from './firm.js';

/** Past the time for an answer, up to and across each cut-off, and into the next day. */
const MOMENTS = [
  ...['10:31', '11:05', '12:10', '18:35', '19:00', '19:35', '20:00'].map((time) => `2026-12-21 ${time}`),
  ...['09:00', '10:05'].map((time) => `2026-12-22 ${time}`),
];

const TYPES = ['exercise', 'exercise', 'exercise', 'exercise', 'spread', 'do-not-exercise', 'expiring-exercise'];

function stepsFrom(random: Random) {
  const { pick, chance, between } = {
    pick: random.pick.bind(random),
    chance: random.chance.bind(random),
    between: random.between.bind(random),
  };
  const sometimes = (probability, fields) => (chance(probability) ? fields : {});
  const caller = (firms, roles) => {
    const member = pick(MEMBERS);
    if (chance(0.6)) return { by: pick(firms), member };
    return { by: `${pick(roles)}-${chance(0.12) ? otherThan(member) : member}`, member };
  };
  const submitter = () => caller(['desk', 'desk', 'blotter-for-ann', 'risk'], ['desk', 'desk', 'risk']);
  const approver = () => caller(['risk', 'head', 'head', 'workflow-for-ann', 'workflow-for-ann', 'desk'], ['risk']);
  const nth = () => ({ nth: between(0, 5) });
  const late = (probability) => sometimes(probability, { late: true });
  const fate = () => sometimes(0.35, { doomed: true });
  // Few values, so that identical instructions are common.
  const row = (types = TYPES) => ({
    type: pick(types),
    quantity: pick([10, 10, 10, 10, 600, 600, 1200]),
    ...sometimes(0.25, { strike: '35' }),
    ...fate(),
  });
  const rows = () => Array.from({ length: between(2, 4) }, () => row([...TYPES, 'allocation', 'allocation']));
  const scope = () => ({ ...nth(), scope: pick(['instruction', 'instruction', 'instruction', 'upload', 'late']) });

  // The weight of each kind of step, and its fields.
  return {
    submit: [10, () => ({ ...submitter(), ...row(), ...late(0.35) })],
    upload: [3, () => ({ ...submitter(), rows: rows(), ...late(0.35) })],
    race: [0.5, () => ({ ...submitter(), ...row(['exercise']) })],
    retry: [1, () => ({ member: pick(MEMBERS), ...nth() })],
    allocate: [
      3,
      () => ({ ...submitter(), each: pick([100, 300, 900]), averaged: chance(0.7), ...fate(), ...late(0.35) }),
    ],
    bust: [2, () => ({ ...submitter(), ...nth(), ...sometimes(0.6, { corrected: true }) })],
    approve: [8, () => ({ ...approver(), ...scope(), ...late(0.6) })],
    decline: [2, () => ({ ...approver(), ...scope() })],
    cancel: [1.5, () => ({ ...submitter(), ...nth(), ...sometimes(0.3, { racing: true }) })],
    cancelUpload: [1.5, () => ({ ...submitter(), ...nth() })],
    pause: [1, () => ({ ...submitter(), ...sometimes(0.3, { all: true }) })],
    resume: [5, () => ({ ...approver(), ...sometimes(0.4, { all: true }) })],
    outage: [1, () => ({})],
    mend: [4, () => ({})],
    send: [3, submitter],
    intervene: [2, () => ({ ...approver(), ...nth(), how: pick(['retry', 'retry', 'hold', 'abandon', 'requeue']) })],
    work: [10, () => ({})],
    answer: [6, () => ({ ...submitter(), ...sometimes(0.3, nth()), ...sometimes(0.3, { reversed: true }) })],
    reverse: [1.5, () => ({ by: 'desk', member: pick(MEMBERS), ...nth() })],
    outcome: [3, () => ({ ...submitter(), ...nth(), status: pick(['accepted', 'rejected', 'rejected', 'cancelled']) })],
    repair: [4, () => ({ ...submitter(), ...nth(), ...fate(), ...late(0.5), ...sometimes(0.3, { quantity: 700 }) })],
    tidy: [2, () => ({ by: 'head', member: pick(MEMBERS) })],
    handIn: [1.5, () => ({ ...submitter(), what: pick(['give-up', 'give-up', 'price']), nth: between(0, 1) })],
  };
}

export function sequenceOf(seed, length) {
  const random = new Random(seed);
  // Each seed leans on other kinds of step, which goes deeper than an even mix.
  const bag = Object.entries(stepsFrom(random)).flatMap(([name, [weight, fields]]) =>
    Array(Math.ceil(Number(weight) * random.pick([1, 2, 2, 4]))).fill({ name, fields }),
  );
  const steps = Array.from({ length }, () => {
    const { name, fields } = random.pick(bag);
    return { do: name, ...fields() };
  });
  const moments = MOMENTS.filter(() => random.chance(0.8));
  const places = moments.map(() => random.between(10, length)).sort((a, b) => a - b);
  places.forEach((place, n) => steps.splice(place + n, 0, { do: 'clock', to: moments[n] }));
  const settings = { rejectsOnly: seed % 2 === 0, duplicatesWait: seed % 3 === 0 };
  return { seed, settings, steps: [...steps, { do: 'mend' }, { do: 'work' }] };
}
