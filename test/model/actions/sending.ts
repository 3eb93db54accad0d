import { choose, type World } from '../world.js';

const reason = 'Agreed with OCC';

const SWEEPS = ['urgent-batches', 'batches', 'delivery', 'acknowledgements', 'approvals', 'deadlines'];

/** One round of the background work. */
export async function work(world: World) {
  // The wait after a failed attempt goes by the database's clock, which the test cannot move.
  if (world.batches.some(({ nextAttemptAt }) => nextAttemptAt))
    await world.service.sql('UPDATE batches SET next_attempt_at = NULL');
  for (const name of SWEEPS) await world.service.sweep(name);
  for (const order of world.orders) order.heard = order.said;
}

export function clock(world: World, { to }) {
  const [date, time] = to.split(' ');
  world.now = { date, time };
  world.service.clock.set(date, time);
}

/** Makes the batches, which wait for the next round of work. */
export async function send(world: World, step) {
  if (!world.of(step.member).some((order) => world.shown(order).status === 'queued')) return 'skipped';
  await world.call(step, '/v1/batches', { member: step.member });
}

export const outage = ({ occ }: World) => (occ.isReachable ? occ.cutOff() : 'skipped');
export const mend = ({ occ }: World) => (occ.isReachable ? 'skipped' : occ.mend());

const whose = ({ all, member }) => (all ? 'all' : member);

const switched = (world: World, step, action) =>
  world.call({ ...step, member: whose(step) }, `/v1/sending/${action}`, {
    reason,
    ...(!step.all && { member: step.member }),
  });

export async function pause(world: World, step) {
  if (await switched(world, step, 'pause')) world.pauses.add(whose(step));
}

export async function resume(world: World, step) {
  if (!world.pauses.has(whose(step))) return 'skipped';
  if (await switched(world, step, 'resume')) world.pauses.delete(whose(step));
}

/** What an operator can do to a batch that has not gone. */
export async function intervene(world: World, step) {
  const { member, nth, how } = step;
  const waiting = world.batches.filter((each) => each.member === member && ['pending', 'held'].includes(each.status));
  const batch = choose(waiting, nth);
  if (!batch) return 'skipped';
  const [action, more] = how === 'requeue' ? ['abandon', { requeue: true }] : [how, {}];
  if (!(await world.call(step, `/v1/batches/${batch.id}/${action}`, { reason, ...more }))) return;
  for (const order of world.orders.filter((each) => world.shown(each).batchId === batch.id)) {
    if (how === 'abandon') order.stopped = 'cancelled';
    if (how === 'retry' && batch.heldFor === 'date-passed') order.excusedOn = world.now.date;
  }
}
