import { account, option, sample } from '../../simulator/firm.js';
import { CALLERS } from '../firm.js';
import { declarationTag } from '../occ.js';
import { choose, must, type World } from '../world.js';
import { queryOf, take, totalOf } from './taking.js';

/** The fields by which an instruction is known in a file, and the test's note of them. */
export function marked(world: World, step, { type, quantity }) {
  const { member } = step;
  if (type === 'do-not-exercise' || type === 'expiring-exercise') {
    const isEed = type === 'expiring-exercise';
    const own = 2 * world.serial(step, type) + (isEed ? 0 : 1);
    return { fields: { quantity: own }, draft: { type, quantity: own, tag: declarationTag(member, own) } };
  }
  const tag = `T${member}-${world.serial(step, 'tag')}`;
  return {
    fields: { quantity, [type === 'allocation' ? 'allocationId' : 'remarks']: tag },
    draft: { type, quantity, tag },
  };
}

function written(world: World, step, { type, quantity, strike = '30', doomed }) {
  const { fields, draft } = marked(world, step, { type, quantity });
  const averaged = type === 'allocation';
  const value = sample(type, {
    businessDate: world.now.date,
    account: { ...account, member: step.member },
    instrument: { ...option, strike },
    ...(averaged && { averagePriced: true, contraAccount: { member: '00789', type: 'C' } }),
    ...fields,
  });
  return { value, draft: { ...draft, position: strike, averaged, doomed } };
}

/** With a key, and kept so that it can be sent again. */
async function request(world: World, step, path, body) {
  // Two clients know nothing of each other, so they choose the same keys.
  const prefix = CALLERS[step.by].member === step.member ? 'client' : step.member;
  const headers = { 'idempotency-key': `${prefix}-${world.serial(step, 'key')}` };
  const told = await world.call(step, path, body, headers);
  if (told) world.requests.push({ step, path, body, headers, id: told.id });
  return told;
}

export async function submit(world: World, step) {
  const { value, draft } = written(world, step, step);
  const told = await request(world, step, `/v1/instructions${queryOf(step)}`, value);
  if (told) take(world, step, draft, told);
}

const toldOf = ({ instructionId, findings }) => ({ id: instructionId, findings });

export async function upload(world: World, step) {
  const rows = step.rows.map((row) => written(world, step, row));
  const values = rows.map(({ value }) => value);
  const told = await request(world, step, `/v1/uploads${queryOf(step)}&force=true`, values);
  if (!told) return;
  const drafts = rows.map(({ draft }) => ({ ...draft, uploadId: told.id }));
  const alike = (a, all) => all.filter((b) => a.type === b.type && a.position === b.position);
  const orders = drafts.map((draft, n) =>
    take(world, step, draft, toldOf(told.verdicts[n]), totalOf(alike(draft, drafts))),
  );
  for (const order of orders) if (order.averaged) order.request = alike(order, orders);
}

/** The same exercise in a file and alone, at once. Whichever comes second must be warned. */
export async function race(world: World, step) {
  const [inFile, alone] = [written(world, step, step), written(world, step, step)];
  const [file, single] = await Promise.all([
    world.call(step, '/v1/uploads', [inFile.value]),
    world.call(step, '/v1/instructions', alone.value),
  ]);
  const taken = [
    ...(file ? [[{ ...inFile.draft, uploadId: file.id }, toldOf(file.verdicts[0])]] : []),
    ...(single ? [[alone.draft, single]] : []),
  ];
  for (const [draft, told] of taken.sort(([, a], [, b]) => a.id - b.id)) take(world, step, draft, told);
}

/** As after a lost answer. */
export async function retry(world: World, { member, nth }) {
  const own = world.requests.filter(({ step }) => step.member === member);
  const first = choose(own, nth);
  if (!first) return 'skipped';
  const told = await world.call(first.step, first.path, first.body, first.headers);
  must(told?.id === first.id, 'Never twice', `A retry of ${first.path} gave ${told?.id}, and not ${first.id} again.`);
}
