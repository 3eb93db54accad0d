import { actorsOf, isApprover } from '../firm.js';
import { isLate, named, type Order } from '../orders.js';
import { choose, must, type World } from '../world.js';
import { work } from './sending.js';
import { lateReasonOf } from './taking.js';

const reason = 'Checked with the desk';

const waits = (world: World, order: Order) => world.shown(order).status === 'pending-approval';

/** A request that waits is approved, declined or cancelled whole. A repair came later, and stands alone. */
const withItsRequest = (world: World, one: Order) =>
  one.request && !one.repairOf && waits(world, one) ? one.request.filter((order) => waits(world, order)) : [one];

/** Where the decision is posted, and the waiting orders that the manual says it decides. */
function subjectOf(world: World, { member, scope, nth }) {
  const waiting = world.of(member).filter((order) => waits(world, order));
  if (scope === 'late') {
    const orders = waiting.filter((order) => world.shown(order).heldLate);
    return orders.length ? { path: '/v1/late-instructions', body: { member }, orders } : undefined;
  }
  const one = choose(waiting, nth);
  if (!one) return undefined;
  if (scope === 'upload' && one.uploadId)
    return { path: `/v1/uploads/${one.uploadId}`, orders: waiting.filter(({ uploadId }) => uploadId === one.uploadId) };
  return { path: `/v1/instructions/${one.id}`, orders: withItsRequest(world, one) };
}

export async function approve(world: World, step) {
  const subject = subjectOf(world, step);
  if (!subject) return 'skipped';
  if (!(await world.call(step, `${subject.path}/approve`, { ...subject.body, ...lateReasonOf(step) }))) return;
  must(isApprover(step.by), 'Nothing unapproved', `${step.by} approved, and is no approver.`);
  for (const order of subject.orders) {
    if (!actorsOf(step.by).some((actor) => order.actors.includes(actor))) order.approved = true;
    if (order.repairOf?.said === 'accepted') order.meantTwice = true;
    if (step.late && isLate(order, world.now)) order.excusedOn = world.now.date;
  }
}

export async function decline(world: World, step) {
  const subject = subjectOf(world, step);
  if (!subject) return 'skipped';
  if (await world.call(step, `${subject.path}/decline`, { ...subject.body, reason }))
    for (const order of subject.orders) order.stopped = 'declined';
}

const unsent = (world: World, member) =>
  world.of(member).filter((order) => !order.arrival && world.shown(order).status !== 'cancelled');

export async function cancel(world: World, step) {
  const order = choose(unsent(world, step.member), step.nth);
  if (!order) return 'skipped';
  const cancelling = world.call(step, `/v1/instructions/${order.id}/cancel`, { reason });
  const [told] = await Promise.all([cancelling, step.racing && work(world)]);
  if (told) for (const each of withItsRequest(world, order)) each.stopped = 'cancelled';
}

export async function cancelUpload(world: World, step) {
  const uploaded = unsent(world, step.member).filter(({ uploadId }) => uploadId);
  const { uploadId } = choose(uploaded, step.nth) ?? {};
  if (!uploadId) return 'skipped';
  const told = await world.call(step, `/v1/uploads/${uploadId}/cancel`, { reason });
  if (!told) return;
  for (const order of world.orders.filter((each) => each.uploadId === uploadId)) {
    const isListed = told.left.some(({ id }) => id === order.id);
    if (!order.arrival) order.stopped ??= 'cancelled';
    else
      must(
        isListed || world.shown(order).status === 'cancelled',
        'Never silent',
        `${named(order)} had left, and the cancellation of its upload does not say so.`,
      );
  }
}
